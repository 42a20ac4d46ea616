# The manual as a site. `mkdocs serve` shows it, and `mkdocs build` writes it to site/.
site_name: romashka
strict: true
exclude_docs: |
  *.py
  __pycache__/
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
theme:
  name: readthedocs
  highlightjs: false  # it would be fetched from another host
extra_css: [manual.css]
markdown_extensions:
  - toc:
      permalink: true
nav:
  - Start:
      - index.md
      - install.md
      - tutorial.md
  - The wheel:
      - size.md
      - geometry.md
      - twisted-wheels.md
      - blade-files.md
      - own-wheels.md
      - cad-files.md
      - mesh-files.md
      - sharp-roots.md
      - export.md
  - Strength and vibration:
      - run.md
      - view.md
      - loads.md
      - materials.md
      - composites.md
      - spin-test.md
      - modes.md
      - repair.md
      - erosion.md
      - sweep.md
      - optimise.md
  - The station:
      - blocks.md
      - tree.md
      - fit.md
      - residual-life.md
      - overhaul.md
      - diagnose.md
      - risk.md
      - invest.md
      - emissions.md
      - upgrade.md
  - Input and output:
      - cases.md
      - keys.md
      - tables.md
      - python.md
      - reference.md
      - glossary.md
  - Trust:
      - accuracy.md
      - validation.md
      - limits.md
      - thesis.md
      - solver.md
      - benchmarks.md
      - bibliography.md
  - Developers:
      - architecture.md
