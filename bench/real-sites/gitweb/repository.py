"""Commits some of the articles revision by revision, and lists the commits and the current files as git knows them."""
import os
import re
import subprocess

from articles import ARTICLES, markup, write


def git(*arguments, **environment):
    return subprocess.run(["git", "-C", "work", *arguments], env=os.environ | environment, check=True, text=True,
                          stdout=subprocess.PIPE).stdout.splitlines()


os.mkdir("work")
git("init", "--quiet", "--initial-branch=master")
edits = sorted(((revision, article) for article in ARTICLES[:80] for revision in article["revisions"]),
               key=lambda edit: edit[0]["date"])
for number, (revision, article) in enumerate(edits):
    folder = article["section"] + (f"/{article['tags'][0]}" if article["number"] % 4 == 0 else "")
    text = markup(revision, lambda heading: f"## {heading}", lambda to: to["title"]).replace(". ", ".\n")
    write(f"work/{folder}/{article['slug']}.md", f"# {article['title']}\n\n{text}\n")
    if number % 3 != 0 or number == len(edits) - 1:
        who = {"NAME": revision["author"], "EMAIL": f"{revision['author'].lower()}@git.test", "DATE": revision["date"]}
        who = {f"GIT_{role}_{key}": value for role in ("AUTHOR", "COMMITTER") for key, value in who.items()}
        git("add", ".")
        git("commit", "--quiet", "--message", revision["summary"], **who)
        if number % 50 == 49:
            git("tag", "--annotate", "--message", article["blurb"], f"v1.{number // 50}", **who)
git("clone", "--quiet", "--bare", ".", "../git/almanac.git")

PROJECT = r"/gitweb/\?p=almanac\.git"
for commit in git("rev-list", "HEAD"):
    print(f"{PROJECT};a=commit(diff)?;h={commit}")
for line in git("ls-tree", "-r", "HEAD"):
    blob, path = line.split()[2:]
    last_change = git("rev-list", "-1", "HEAD", "--", path)[0]
    current = "|".join(["HEAD", "refs/heads/master", last_change, *git("rev-list", f"{last_change}..HEAD")])
    print(f"{PROJECT};a=blob(_plain)?;f={re.escape(path)};(h={blob}(;hb=.*)?|hb=({current}))")
