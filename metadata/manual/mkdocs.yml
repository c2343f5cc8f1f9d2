site_name: Point Pattern Kriging
docs_dir: ../../docs
# Plain files, which a browser opens from the plugin's folder with no server and no network.
use_directory_urls: false
plugins: []
theme:
  name: null
  custom_dir: theme
nav:
  - Start:
      - Which algorithm: README.md
      - Install: install.md
      - What has changed: changes.md
      - A first map: tutorial.md
  - How to:
      - Errors and totals: uncertainty.md
      - Hotspots: hotspots.md
      - Counts in plots: counts.md
      - Counts by district: districts.md
      - Change over time: time.md
      - Many species or types: kinds.md
      - Covariates and effort: rasters.md
      - Coasts, streets and rivers: barriers.md
      - Distance sampling: transects.md
      - Compare two patterns: comparing.md
      - Check a map: checking.md
      - Where to survey next: planning.md
      - Scripts and models: scripts.md
      - Maps in tiles: tiles.md
  - Look up:
      - Algorithms: algorithms.md
      - Inputs: inputs.md
      - Tables: tables.md
      - Outputs: outputs.md
      - Colours and legends: styles.md
      - Model files: model-files.md
  - Background:
      - Method: method.md
      - Accuracy: accuracy.md
      - Experiments: experiments.md
      - Performance: performance.md
      - The core library: core.md
