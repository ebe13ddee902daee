"""Counts the words of a text."""

from collections import Counter


def tally(text: str, /, *, shortest: int = 2) -> Counter[str]:
    return Counter(word for raw in text.split() if len(word := raw.strip(",.").lower()) >= shortest)


match = tally("The more it snows, the more it goes on snowing.").most_common()
match match:
    case [(word, count), *_] if count > 1:
        print(f"{word}: {count}")
    case _:
        print("no word is repeated")
