"""Lists the pages in the wiki's own database, less redirects and templates."""
import re
import sqlite3

NAMESPACES = {0: "", 1: "Talk:", 2: "User:", 12: "Help:", 14: "Category:"}
pages = sqlite3.connect("data/my_wiki.sqlite").execute(
    "SELECT page_namespace, CAST(page_title AS TEXT) FROM page WHERE NOT page_is_redirect AND page_namespace != 10")
for namespace, title in pages:
    print(rf"/mediawiki/index\.php(/|\?title=){re.escape(NAMESPACES[namespace] + title)}")
