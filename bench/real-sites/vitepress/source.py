"""Writes a manual with a sidebar for each section."""
import json

from articles import ARTICLES, SECTIONS, write, write_manual

write_manual("docs")
sidebar = {f"/{section}/": [{"text": article["title"], "link": f"/{section}/{article['slug']}"}
                            for article in ARTICLES if article["section"] == section] for section in SECTIONS}
nav = [{"text": section.title(), "link": sidebar[f"/{section}/"][0]["link"]} for section in SECTIONS]
config = {"title": "Almanac", "themeConfig": {"nav": nav, "sidebar": sidebar}}
write("docs/.vitepress/config.mjs", f"export default {json.dumps(config)}")
