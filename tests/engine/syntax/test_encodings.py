import codecs
import random

import pytest

from eids._syntax.legacy import guess_legacy_encoding

JAPANESE = "これは漢字の部品を調べるための小さな表です。\n"
SAMPLES = [
    ("shift_jis", JAPANESE),
    ("euc-jp", JAPANESE),
    ("gb18030", "这是我们用来说明汉字结构的一个小表。\n"),
    ("big5", "這是我們用來說明漢字結構的一個小表。\n"),
    ("euc-kr", "이것은 한자의 구조를 보여 주는 작은 표입니다.\n"),
    ("gb18030", "字\t⿱宀子\n"),
    ("gb18030", "【𠮟】⿰口七\n【明】⿰日月\n"),
    *(
        (codec, "【明】[lr]日月\n【林】[lr]木木\n【好】[lr]女子\n")
        for codec in ("shift_jis", "euc-jp", "gb18030", "big5", "euc-kr")
    ),
]


@pytest.mark.parametrize(("codec", "text"), SAMPLES)
def test_names_the_encoding_of_a_few_lines(codec, text):
    assert guess_legacy_encoding(text.encode(codec)) == codec


@pytest.mark.parametrize(("codec", "text"), SAMPLES[:5])
def test_sample_may_be_cut_inside_a_character(codec, text):
    assert guess_legacy_encoding((text.strip() * 3).encode(codec)[1:-1]) == codec


def test_evidence_may_come_after_much_ascii():
    assert guess_legacy_encoding(b"x" * 9000 + JAPANESE.encode("euc-jp")) == "euc-jp"


def test_windows_characters_get_the_windows_codec():
    guess = guess_legacy_encoding(f"①{JAPANESE}".encode("cp932"))
    assert codecs.lookup(guess).name == "cp932"


@pytest.mark.parametrize(("_", "text"), SAMPLES)
def test_utf8_is_not_legacy_even_if_cut_or_damaged(_, text):
    data = text.encode() * 2
    for sample in (data, data[1:-2], data[:7] + b"\xff" + data[8:]):
        assert guess_legacy_encoding(sample) is None


@pytest.mark.parametrize(
    "sample",
    [
        b"",
        b"plain ASCII",
        "déjà vu à Besançon".encode("cp1252"),
        "небольшая таблица иероглифов".encode("cp1251"),
        "日".encode("euc-jp"),
    ],
)
def test_other_text_and_too_little_text_get_no_guess(sample):
    assert guess_legacy_encoding(sample) is None


@pytest.mark.parametrize("size", [8, 64, 16384])
def test_noise_gets_no_guess(size):
    generator = random.Random(size)
    assert {guess_legacy_encoding(generator.randbytes(size)) for _ in range(30)} == {None}
