// Claims within Markdown and LaTeX, and the package that typesets their histories.

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <regex>

#include "tests/support/sandbox.hpp"

namespace serigraph::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

/// LaTeX begins each further line of a message with the package's name.
std::string unwrapped(const std::string& log) {
  return squeeze(std::regex_replace(log, std::regex(R"(\(serigraph\))"), ""));
}

class LectureNotes : public ::testing::Test {
 protected:
  /// "file:line" of each claim.
  std::vector<std::string> places(const std::string& name, const std::string& text) const {
    sandbox.write(name, text);
    const Ran ran = sandbox.shell("serigraph check --json " + name);
    EXPECT_EQ(ran.status, 0) << ran.err;
    std::vector<std::string> found;
    const auto report = nlohmann::json::parse(ran.out);
    for (const auto& claim : report.at("claims"))
      found.push_back(claim.at("file").get<std::string>() + ':' + claim.at("line").dump());
    return found;
  }

  std::string error_in(const std::string& name, const std::string& text) const {
    sandbox.write(name, text);
    const Ran ran = sandbox.shell("serigraph check " + name);
    EXPECT_EQ(ran.status, 2) << text;
    return ran.err;
  }

  void copy_example() const {
    const std::string root = quoted(source_root());
    ASSERT_EQ(sandbox.shell("cp " + root + "/examples/lecture/* " + root + "/latex/serigraph.sty .")
                  .status,
              0);
  }

  /// The log, and then the text of the pages.
  std::string typeset(const std::string& name = "slides") const {
    const Ran ran = sandbox.shell(
        "max_print_line=1000 pdflatex -no-shell-escape -halt-on-error -interaction=nonstopmode " +
        name + " && pdftotext " + name + ".pdf -");
    EXPECT_EQ(ran.status, 0) << ran.out;
    return unwrapped(ran.out);
  }

  Sandbox sandbox;
};

TEST_F(LectureNotes, MarkdownHasClaimsInFencedBlocksAlone) {
  EXPECT_THAT(places("a.md", R"(# claim CSR => 2PL
```claims
history H = r1[x] w2[x]
```
H is a history, and ```claims``` is no fence.
1. In a list:
    ~~~~ {.claims #one}
    claim H in CSR  # a comment
    ~~~~
> ```claims
>
> claim ST => ACA
> ```
````markdown
```claims
claim CSR => 2PL
```
````
<!--
```claims
claim CSR => 2PL
```
-->
- ```Claims title="last"
  claim H in RC
  ```
````{note}
:::{claims}
claim H in ACA expect proved
:::
````
```claim
claim CSR => 2PL
```
)"),
              ElementsAre("a.md:8", "a.md:12", "a.md:25", "a.md:29"));
  EXPECT_THAT(sandbox.shell("serigraph check a.md").out,
              AllOf(HasSubstr("a.md:15: this block is inside one of code"),
                    HasSubstr("a.md:32: this block is not labelled")));
}

TEST_F(LectureNotes, LatexIsFollowedThroughItsFiles) {
  ASSERT_EQ(sandbox.shell("mkdir parts").status, 0);
  sandbox.write(
      "parts/one.tex",
      "\\input{parts/two}\n\\begin{claims}claim H in CSR\\end{claims}\n\\endinput\n\\input{gone}");
  sandbox.write("parts/two.tex",
                "\n\\begin{claims}[hide]\nhistory H = r1[x] w2[x] % a comment\nclaim \"100%\" H in "
                "RC\n\\end{claims}");
  sandbox.write("parts/three.tex", R"(\begin{claims}claim H in ST\end{claims}\input{a})");
  EXPECT_THAT(places("a.tex", R"(\documentclass{article}\input{glyphtounicode}\let\ifdraft\iffalse
\begin{document} 100\% \url{a%20b} \input parts/one
% \begin{claims} claim CSR => 2PL \end{claims}
\verb|\begin{claims}| \begin{verbatim}\input{gone}\end{verbatim}
\iffalse \ifx ab\fi \begin{claims} claim CSR => 2PL \end{claims} \else
\begin{claims}
claim ST => ACA
\end{claims}\fi
\subimport{parts/}{three}
\end{document}
\begin{claims} claim CSR => 2PL \end{claims})"),
              ElementsAre("parts/two.tex:4", "parts/one.tex:2", "a.tex:7", "parts/three.tex:1"));
  EXPECT_THAT(sandbox.shell("serigraph check a.tex").out,
              HasSubstr("a.tex:1: glyphtounicode was taken to be"));
}

TEST_F(LectureNotes, NoBlockIsPassedOverInSilence) {
  EXPECT_THAT(error_in("a.md", "text\n```claims\n# ok\nclaim CSR => 2PLL\n```\n"),
              HasSubstr("a.md:4:14: error"));
  EXPECT_THAT(error_in("a.md", "\n```claims\nclaim ST => ACA\n"),
              HasSubstr("a.md:2:1: error: this block is never closed"));
  EXPECT_THAT(error_in("a.md", "```sql\nSELECT 1\n```claims\nclaim ST => ACA\n```\n"),
              HasSubstr("runs on into"));
  EXPECT_THAT(error_in("a.md", "Prose alone."), HasSubstr("hold no claims"));
  EXPECT_THAT(error_in("a.tex", "\n\\begin{claims} claim ST => ACA"),
              HasSubstr("a.tex:2:1: error"));
  EXPECT_THAT(error_in("a.tex", "\\begin{document}\\input{gone}"),
              HasSubstr("there is no file gone"));
  EXPECT_THAT(places("plain.md", "claim ST => ACA"), ElementsAre("plain.md:1"));
}

TEST_F(LectureNotes, FiguresNeedNoClaimAndStillSayWhatWasPassedOver) {
  sandbox.write("a.tex", R"(\begin{claims}history H = r1[x]\end{claims}\input{\part})");
  const Ran ran = sandbox.shell("serigraph check a.tex --figures && cat a.figures.tex");
  EXPECT_THAT(ran.out, AllOf(HasSubstr("made by a macro"), HasSubstr("{H}{sequence}")));
}

TEST_F(LectureNotes, TheExampleIsCheckedAndTypeset) {
  copy_example();
  EXPECT_EQ(sandbox.shell("serigraph check notes.md slides.tex --figures").status, 0);
  EXPECT_THAT(typeset(), AllOf(HasSubstr("claim LOST not in CSR"), Not(HasSubstr("history LOST")),
                               HasSubstr("[x]"), Not(HasSubstr("serigraph Warning"))));
  ASSERT_EQ(
      sandbox.shell("sed -i 's/^Two transactions/Two clients/; s/ c1 c2/  c1\\tc2/' slides.tex")
          .status,
      0);
  EXPECT_THAT(typeset(), Not(HasSubstr("serigraph Warning")));
}

TEST_F(LectureNotes, ThePackageWarnsOfWhatIsOutOfDate) {
  copy_example();
  EXPECT_THAT(typeset(),
              AllOf(HasSubstr("they were never written"), HasSubstr("no graph of LOST")));
  ASSERT_EQ(sandbox
                .shell("serigraph check slides.tex --figures && sed -i 's/r2.x. w1.x./w1[x] "
                       "r2[x]/' slides.tex")
                .status,
            0);
  EXPECT_THAT(typeset(), AllOf(HasSubstr("were not checked"), HasSubstr("(out of date)")));
  const Ran wrong = sandbox.shell("serigraph check slides.tex --figures");
  EXPECT_EQ(wrong.status, 1);
  EXPECT_THAT(typeset(),
              AllOf(HasSubstr("1 claim(s) were not as expected"), Not(HasSubstr("out of date"))));
}

TEST_F(LectureNotes, ThePackageWarnsOfBlocksThatChangePlaces) {
  copy_example();
  const auto write = [&](const std::string& first, const std::string& second) {
    sandbox.write(
        "a.tex",
        "\\documentclass{article}\\usepackage{serigraph}\\begin{document}\n\\begin{claims}\n" +
            first + "\n\\end{claims}\n\\begin{claims}\n" + second +
            "\n\\end{claims}\n\\end{document}");
  };
  write("class CSR = EMPTY", "claim r1[x] c1 not in CSR");
  ASSERT_EQ(sandbox.shell("serigraph check a.tex --figures").status, 0);
  write("claim r1[x] c1 not in CSR", "class CSR = EMPTY");
  EXPECT_THAT(typeset("a"), HasSubstr("checked in another place"));
}

TEST_F(LectureNotes, ThePackageWatchesImportsAndKeepsNamesAsText) {
  copy_example();
  sandbox.write("my course.claims", "# é\nhistory H_1 = w1[a_b] r2[a_b] w2[β]\n");
  sandbox.write(
      "a.tex",
      "\\documentclass{article}\\usepackage[strict]{serigraph}\\begin{document}\n\\begin{claims}\n"
      "import \"my course.claims\"\nclaim \"\\input{x} {\": H_1 ∈ CSR\n\\end{claims}\n"
      "\\history{H_1} \\historygraph{H_1} \\historylocks[2PL]{H_1}\\end{document}");
  ASSERT_EQ(sandbox.shell("serigraph check a.tex --figures").status, 0);
  EXPECT_THAT(typeset("a"), HasSubstr("input"));
  const Ran stale = sandbox.shell(
      "echo 'set aborted = keep' >>my*.claims && max_print_line=1000 pdflatex -halt-on-error a");
  EXPECT_NE(stale.status, 0);
  EXPECT_THAT(unwrapped(stale.out), HasSubstr("my course.claims has changed"));
}

}  // namespace
}  // namespace serigraph::testing
