# For conda users: conda env create -f environment.yml, then conda activate peda, then peda app.
name: peda
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -c constraints.txt
      - -e .
