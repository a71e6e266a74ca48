"""The library's public API, one item a line, read from the pages that `cargo doc` wrote.

rustdoc's JSON would serve better, but it needs a nightly toolchain.
Run this file to print the API.
"""

import html
import os
import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "doc" / "verhulst"
# The compiler's other automatic traits come and go with its version.
UNPROMISED = re.compile(r"\b(\w*Freeze|\w*Unpin|\w*UnwindSafe|Structural\w+|TrivialClone) for ")
# Their one field is private, so it is no promise whether it has a name.
WRAPPERS = {"Model", "Reader", "Table"}


def plain(markup):
    markup = re.sub(r"<summary.*?</summary>", "", markup, flags=re.S)
    text = " ".join(html.unescape(re.sub(r"<[^>]*>", "", markup.replace("<div", " <div"))).split())
    return text.replace("( ", "(").replace(", )", ")").removesuffix(",")


def of_page(page, path):
    text = page.read_text(encoding="utf-8").split('id="blanket-implementations"')[0]
    declaration = plain(re.search(r'<pre class="rust item-decl">(.*?)</pre>', text, re.S)[1])
    yield f"{path}: {re.split(r' ?[{]', declaration)[0]}"
    own, _, traits = text.partition('id="trait-implementations"')
    members = r'<h[34] class="code-header">(.*?)</h[34]>|id="structfield[^>]*>.*?<code>(.*?)</code>'
    for header, field in re.findall(members, own, re.S):
        if not plain(header).startswith("impl"):
            yield f"{path}: {plain(header or field)}"
    for header in re.findall(r'<h3 class="code-header">(.*?)</h3>', traits, re.S):
        if not UNPROMISED.search(plain(header)):
            yield f"{path}: {plain(header)}"


def as_in_source(line):
    """rustdoc spells the items of another crate its own way, which is no change of API."""
    name = line.split(": ")[0].split("::")[-1]
    line = re.sub(rf"-> (Result<)?{name}(<'_>)?(?=, Error>$|$)", r"-> \1Self", line)
    line = re.sub(r"impl<T> (.*) where T: (?!Send|Sync)(\w+)$", r"impl<T: \2> \1", line)
    return line.removesuffix("(/* private fields */);") if name in WRAPPERS else line


def items():
    listing = (PAGES / "all.html").read_text(encoding="utf-8")
    links = re.findall(r'<li><a href="([^"#]+\.html)">([\w:]+)</a>', listing)
    lines = (line for link, path in links for line in of_page(PAGES / link, path))
    return sorted(set(map(as_in_source, lines)))


if __name__ == "__main__":
    print("\n".join(items()))
