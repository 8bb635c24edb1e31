site_name: slopes-constraints
site_dir: build/manual
strict: true
hooks: [docs/hooks.py]
exclude_docs: |
  *.py
  __pycache__/
watch: [README.md, CONTRIBUTING.md, examples]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: readthedocs
  navigation_depth: 3

markdown_extensions:
  - pymdownx.highlight:
      use_pygments: false
  - pymdownx.superfences
  - toc:
      permalink: true

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [build/manual-source]
          options:
            extensions: [docs/docstring_examples.py]
            show_root_heading: true
            show_source: false
            separate_signature: true
            show_signature_annotations: true
            merge_init_into_class: true
            inherited_members: true
            filters: ["!^_"]

nav:
  - index.md
  - coming-from.md
  - modelling.md
  - bounded-models.md
  - nonlinear.md
  - counting.md
  - command-line.md
  - adapters.md
  - unification.md
  - long-runs.md
  - examples.md
  - api.md
  - algorithm.md
  - performance.md
  - limits.md
  - CONTRIBUTING.md
