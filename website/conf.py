"""Sphinx's settings. `build.py` stages the pages that they apply to."""

project = "DP-NSGA-III"
extensions = ["myst_nb"]
exclude_patterns = ["assets"]
highlight_language = "text"

nb_execution_mode = "off"  # the saved outputs are the ones that the text describes
nb_render_markdown_format = "myst"
nb_code_prompt_show, nb_code_prompt_hide = "Show the imports", "Hide the imports"
myst_enable_extensions = ["attrs_block", "dollarmath", "html_image"]
myst_dmath_double_inline = True
myst_heading_anchors = 4
mathjax_path = "../mathjax/tex-chtml-full.js"
mathjax3_config = {"options": {"enableMenu": False}}  # the menu fetches from other hosts

html_title = "DP-NSGA-III: a hands-on course"
html_theme = "sphinx_book_theme"
html_theme_options = {
    "footer_content_items": [],
    "logo": {"text": project},
    "navbar_persistent": [],
    "use_download_button": False,  # it would offer the staged notebook, not the lesson
    "use_fullscreen_button": False,
}
html_context = {"default_mode": "auto"}
html_static_path = ["static"]
html_favicon = "static/icon.svg"
html_css_files = ["site.css", "exercises.css"]
html_js_files = [("site.js", {"type": "module"})]
html_scaled_image_link = False  # a tap enlarges a picture in place
html_copy_source = html_use_index = False
