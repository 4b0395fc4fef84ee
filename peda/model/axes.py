"""The named axes that every array in the model uses.

People are held as [residence, literacy, security, sex, age]. Flattening the first three axes gives
the manual's groups st1 to st8 in order (section 5.3). A leading batch axis holds scenarios that run
together, and may have length 1 where they all share a value.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Precision = type[Any]  # np.float64, or np.float32 for an ensemble's people by age and life tables

URBAN, RURAL = 0, 1
LITERATE, ILLITERATE = 0, 1
SECURE, INSECURE = 0, 1
FEMALE, MALE = 0, 1

RESIDENCES = ("urban", "rural")
SEXES = ("female", "male")
GROUPS = tuple(f"st{number}" for number in range(1, 9))

OPEN_AGE = 100
AGES = np.arange(OPEN_AGE + 1)
ADULT_AGE = 15
