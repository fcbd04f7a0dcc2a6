"""Which replies are too much alike."""

from pretend_lab import ANOTHER, PROMPT, REPLY, SHORT
from weblog_lab.grading.results import copies


def test_replies_are_copies_only_if_they_share_much_of_their_own():
    chinese = "八月十二日到十五日之间时刻表页面一直无法打开共有两百多位访客受到影响"
    replies = {
        "original": REPLY,
        "reworded": REPLY.upper().replace("GONE", "missing") + " Kind regards!",
        "padded": f"{SHORT} {REPLY}",
        "on the same facts": ANOTHER,
        **{f"short {n}": SHORT for n in (1, 2)},
        **{f"quoting {n}": f"{PROMPT} A page broke." for n in (1, 2)},
        **{f"empty {n}": "" for n in (1, 2)},
        **{f"chinese {n}": chinese for n in (1, 2)},
    }
    groups = [["original", "reworded", "padded"], ["chinese 1", "chinese 2"]]
    assert copies.of_replies(replies, PROMPT) == groups
