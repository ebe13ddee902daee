"""Times imported grammars against the Java parsers that ANTLR generates, on each folder's valid inputs.

usage: speed.py LLGEN ANTLR_JAR DIRECTORY NAME...

DIRECTORY is as for scripts/check-antlr. Needs a JDK.
"""

import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

MAIN = """mod parser;
fn time(texts: &[String], parse: impl Fn(&str) -> bool) {
    for _ in 0..5 {
        let (start, mut passes) = (std::time::Instant::now(), 0.0);
        while start.elapsed().as_millis() < 200 {
            assert!(texts.iter().all(|text| parse(std::hint::black_box(text))));
            passes += 1.0;
        }
        println!("{}", start.elapsed().as_secs_f64() / passes);
    }
}
fn main() {
    let texts: Vec<String> = std::env::args().skip(1).map(|path| std::fs::read_to_string(path).unwrap()).collect();
    time(&texts, |text| std::hint::black_box(parser::parse_ENTRY(text)).is_ok());
    time(&texts, |text| std::hint::black_box(parser::tree_ENTRY(text)).1.is_empty());
}
"""


def run(work: Path, *arguments: object) -> str:
    return subprocess.run([str(each) for each in arguments], cwd=work, capture_output=True, text=True, check=True).stdout


def measure(llgen: Path, jar: Path, folder: Path, work: Path) -> None:
    sources = sorted(Path(shutil.copy(path, work)).name for path in folder.glob("*.g4"))
    rule = (folder / "entry").read_text().strip()
    inputs = sorted(folder.glob("valid-*"))
    (work / "g.ll").write_text("#![ast]\n" + run(work, llgen, "import", *sources, "--rule", rule))
    run(work, llgen, "g.ll", "--standalone", "-o", "parser.rs")
    entry = re.findall(r"pub fn parse_(\w+)", (work / "parser.rs").read_text())[0]
    (work / "main.rs").write_text(MAIN.replace("ENTRY", entry))
    run(work, "rustc", "--edition", "2021", "-C", "opt-level=3", "main.rs")
    run(work, "java", "-jar", jar, "-no-listener", *sources)
    run(work, "javac", "-cp", jar, "-d", ".", Path(__file__).resolve().with_name("Speed.java"), *work.glob("*.java"))
    classes = [next(work.glob(f"*{part}.java")).stem for part in ("Lexer", "Parser")]
    theirs = statistics.median(map(float, run(work, "java", "-cp", f"{jar}:.", "Speed", *classes, rule, *inputs).split()))
    ours = [float(seconds) for seconds in run(work, work / "main", *inputs).split()]
    derived, lossless = (theirs / statistics.median(rounds) for rounds in (ours[:5], ours[5:]))
    print(f"| {folder.name} | {sum(path.stat().st_size for path in inputs)} | {derived:.1f} | {lossless:.1f} |", flush=True)


def main() -> None:
    llgen, jar, directory = (Path(path).resolve() for path in sys.argv[1:4])
    print("| Grammar | Bytes | `parse_*` with `#![ast]` | `tree_*` |\n|---|---|---|---|")
    for name in sys.argv[4:]:
        with tempfile.TemporaryDirectory() as work:
            measure(llgen, jar, directory / name, Path(work))


main()
