title: Global Dual Sourcing
author: the book's contributors, after a paper by Gad Allon and Jan A. Van Mieghem
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [_build, ".*", build, dist, docs, tests, publishing, benchmarks, tbs, "**.ipynb_checkpoints"]

# publishing/extension.py runs the chapters through papermill, so Jupyter Book must not.
execute:
  execute_notebooks: "off"

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

sphinx:
  recursive_update: true
  extra_extensions: [sphinx-mathjax-offline, sphinx.ext.autodoc, sphinx.ext.napoleon]
  local_extensions:
    publishing.extension: .
  config:
    language: en
    numfig: false
    myst_heading_anchors: 3
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    nb_merge_streams: true
    autodoc_member_order: bysource
    autodoc_typehints: none
    napoleon_use_ivar: true
    html_theme_options:
      navbar_persistent: []  # Otherwise there are two search boxes, and the phone menu is dead.
