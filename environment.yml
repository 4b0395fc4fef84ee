# For conda users: conda env create -f environment.yml, then conda activate peda, then peda app.
name: peda
channels:
  - conda-forge
dependencies:
  # Before 3.12.4, Windows' Python cannot find a project whose folder has an accent in its name.
  - python>=3.12.4,<3.13
  - pip
  - pip:
      - -c constraints.txt
      - -e .
