"""A country's standard scenarios: its baselines, with the stories on top of the first."""

from collections.abc import Mapping

from peda.language import phrase
from peda.model.inputs import Start
from peda.prepare import rules, stories
from peda.prepare.trends import current_trends
from peda.projection.assumptions import Assumptions
from peda.projection.batches import run_together
from peda.projection.country import Preset
from peda.projection.figures import GIVEN, Figures, Source
from peda.scenarios.settings import STEERING, Value

TRENDS, CONSTANT, MANUAL = "current-trends", "constant-rates", "manual-baseline"
MOST_KEPT = 12  # reshaped baselines

# Each baseline's label and description.
_WORDS = {
    TRENDS: (
        phrase("Current trends"),
        phrase(
            "Population follows the UN’s medium path. We assume that calories rise at Africa’s pace since "
            "1961, though it slowed after 2010."
        ),
    ),
    CONSTANT: (
        phrase("Constant rates"),
        phrase(
            "Birth rates, death rates, schooling and farming all stay as they are today. This also switches "
            "to the manual’s rules, where imports make up for no shortfall."
        ),
    ),
    MANUAL: (
        phrase("The manual’s baseline"),
        phrase(
            "The PEDA manual’s own scenario: fewer births, more schooling and more farm inputs each year."
        ),
    ),
}
_GIVEN_TRENDS = phrase(
    "Population and calories per person follow the trends that come with these figures. "
    "That is an assumption, not a finding."
)


class StandardScenarios:
    """Builds them from `constant`, in which the base year's values hold until 2100."""

    def __init__(self, figures: Figures, start: Start, constant: Assumptions) -> None:
        self._figures, self._start, self._constant = figures, start, constant
        self._by_rules = rules.settings_by_rules(figures, start, constant)
        self._roots = [TRENDS] * (figures.trends is not None) + [CONSTANT]
        self._roots += [MANUAL] * ((figures.code, figures.base_year) == ("ETH-1995", 1995))
        self._built: dict[tuple[object, ...], dict[str, Preset]] = {}
        self.sources = rules.national_values(figures.code)[1] if figures.trends else {}
        self.sources |= rules.farm_areas(figures)[1]
        for key in self.sources.keys() & figures.settings.keys():
            self.sources[key] = Source(phrase("Your workbook"), "", GIVEN)
        self._usual = {
            self._key(root, self.settings(root, {})): self._family(root, self.settings(root, {}))
            for root in self._roots
        }

    def usual(self) -> dict[str, Preset]:
        """Each under its own settings: the baselines, the default first, and then the stories."""
        every = {name: preset for family in self._usual.values() for name, preset in family.items()}
        return {root: every[root] for root in self._roots} | every

    def settings(self, name: str, given: Mapping[str, Value]) -> dict[str, Value]:
        root = self._root(name)
        usual = self._figures.settings.get("rules", "calibrated" if root == TRENDS else "manual")
        own = stories.MANUAL_SETTINGS if root == MANUAL else {}
        return {**self._by_rules[str(given.get("rules", usual))], **own, **given}

    def preset(self, name: str, settings: Mapping[str, Value]) -> Preset:
        root = self._root(name)
        key = self._key(root, settings)
        if key in self._usual:
            return self._usual[key][name]
        family = self._built.get(key) or self._family(root, settings)
        # Replaced in one step, since an analysis may be reading it beside the sliders.
        self._built = dict([*self._built.items()][-MOST_KEPT:]) | {key: family}
        return family[name]

    def _root(self, name: str) -> str:
        return name if name in self._roots else self._roots[0]

    def _key(self, root: str, settings: Mapping[str, Value]) -> tuple[object, ...]:
        is_traded = root == TRENDS or settings["pass_through"] != 1
        return root, is_traded, *self._steering(settings).values()

    def _steering(self, settings: Mapping[str, Value]) -> dict[str, Value]:
        keys = list(STEERING)
        if settings["hunger_now"]:
            keys += ["min_kcal", "distribution", "calorie_cv", "retail_loss"]
        return {key: settings[key] for key in keys}

    def _family(self, root: str, given: Mapping[str, Value]) -> dict[str, Preset]:
        """One baseline, and its stories if it is the default."""
        start, figures, settings = self._start, self._figures, self.settings(root, self._steering(given))
        paths = stories.manual_paths(self._constant) if root == MANUAL else self._constant.paths
        supply = rules.official_supply(start, settings)
        baseline = Assumptions.starting_from(paths, settings | {"pass_through": 1.0}).scaling(supply=supply)
        has_stories, summary = root == self._roots[0] and MANUAL not in self._roots, None
        label, description = _WORDS[root]
        if figures.trends and root == TRENDS:
            first = run_together(start, [self._constant.first_years(1)])
            baseline, summary = current_trends(figures, figures.trends, start, baseline, first)
            description = description if figures.bundled else _GIVEN_TRENDS
        elif has_stories or given["pass_through"] != 1:
            summary = run_together(start, [baseline])
        reference = {}
        if summary:
            reference = {
                "baseline_kcal": summary["kcal_per_person"][0] / supply,
                "baseline_population": summary["population"][0],
                "baseline_needs": summary["needs"][0],
                "baseline_imports": baseline.paths["imports"],
            }
        baseline = baseline.replacing(reference, settings)
        family = {root: Preset(label, description, baseline)}
        if has_stories and summary:
            family |= stories.stories(root, baseline, summary, figures.base_year)
        return family
