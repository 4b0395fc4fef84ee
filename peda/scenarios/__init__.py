"""The tables of levers, settings and indicators; what may be typed; `Scenario` and its stored forms."""
