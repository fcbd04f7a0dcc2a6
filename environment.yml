# The only place for Python pins. Use it with `conda env create`, or not at all: without conda,
# make fills .venv from the pip list, each "# for" group when a command first needs it.
name: weblog-lab
channels:
  - conda-forge
dependencies:
  - python=3.11
  - openjdk=17
  - maven
  - make
  - pip
  - pip:
      - --prefer-binary
      # for notebooks
      - jjava==1.0a8
      - jupyterlab==4.7.0
      - nbclient==0.11.0
      # 7.18 needs turbohtml, of which Intel Macs have no wheel.
      - nbconvert==7.17.2
      - plotly==7.2.0
      - psutil==7.2.2
      # for teaching
      - nbgrader==0.9.6
      # for development
      - duckdb==2.0.1
      - jupyter-kernel-test==0.7.0
      - mypy==2.5.0
      - papermill==2.7.0
      - playwright==1.66.1
      - pyspark==4.3.0
      - pytest==9.2.0
      - pytest-xdist==3.9.0
      - ruff==0.17.8
