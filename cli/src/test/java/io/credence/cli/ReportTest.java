package io.credence.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.aproblog.Explanation;
import io.credence.aproblog.Program;
import io.credence.aproblog.Settings;
import io.credence.cli.output.ExplanationWords;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the page holds. How it behaves in a browser is checked by {@code .ci/report_check.py}. */
class ReportTest {
  @TempDir Path folder;

  @Test
  void opinionIsDrawnAtItsPointInTheTriangle() throws IOException {
    // b = 0.6, d = 0.2, u = 0.2: 0.7 of the base's 140 across, and 0.2 of the 120 up.
    assertThat(page("beta(7,3)::a. query(a)."))
        .contains(
            "Density of Beta(7, 3)",
            "belief 0.600, disbelief 0.200, uncertainty 0.200",
            "cx='98.0' cy='96.0'");
  }

  @Test
  void usersTextStaysTextAndNothingIsLoaded() throws IOException {
    String page = page("0.5::a('</script><img src=x> {} &'). query(a(_)).");
    assertThat(page)
        .contains("&lt;/script&gt;&lt;img src=x&gt; {} &amp;")
        .doesNotContain("<img", "http:", "https:");
  }

  @Test
  void extremeEstimatesAreDrawnWithFiniteNumbers() throws IOException {
    String page =
        page(
            """
            beta(0.01,0.01)::p(1). beta(1e12,1e12)::p(2). beta(1,1e15)::p(3). beta(1e15,1)::p(4).
            beta(1e-6,5)::p(5). 0.0::p(6). p(7). beta(1e30,1e30)::p(8).
            query(p(X)) :- between(1, 8, X).
            """);
    assertThat(page.substring(page.indexOf("<body>")))
        .contains("p(8)")
        .doesNotContain("NaN", "Infinity");
  }

  @Test
  void longReportHasEveryRowAndDrawsTheTopOfEachType() throws IOException {
    String page =
        page(
            """
            P::a(N) :- between(1, 1500, N), P is 0.5 + N / 4000.
            0.01::b(1).
            query(a(_)). query(b(_)).
            """);
    assertThat(page)
        .contains(
            "of the 1,501 rows are explained here, and 1,000 have drawings",
            ">a(1500)</button>",
            ">a(502)</button>",
            ">b(1)</button>",
            ">a(501)</th>",
            ">a(1)</th>");
  }

  @Test
  void conclusionIsExplainedByItsRulesEvidenceAndLabels() throws IOException {
    // P(rain) is 0.2 by itself, and 0.2 / (0.2 + 0.8 * 0.25) = 0.5 once the grass is seen wet.
    String page =
        page("beta(2,8)::rain. 0.25::hose. wet :- rain. wet :- hose. evidence(wet). query(rain).");
    assertThat(page.replaceAll("<[^>]*>", ""))
        .contains("Why?", "wet raised it by 0.300, from 0.200", "100%rain");
  }

  @Test
  void programsEvidenceIsMarkedAndComesLast() throws IOException {
    assertThat(page("0.5::a. 0.2::b. evidence(a). query(a). query(b)."))
        .containsSubsequence(">b</button>", ">a</button>", ">observed</small>");
  }

  @Test
  void problemsAreOnThePage() throws IOException {
    assertThat(page("0.5::a. b :- a. evidence(a). evidence(b, false). query(a)."))
        .contains("<h2>Problems ", "program.pl:1:", "failed for 1 of the 1 conclusions")
        .doesNotContain("exact for every");
  }

  @Test
  void ruleReportHasItsWarningsFailuresAndObservedFactsLast() throws IOException {
    Path rules =
        Files.writeString(
            folder.resolve("r.udrl"),
            """
        declare Card id : int  limit : Double end
        uncertain Stolen( id : int )
        uncertain Seen( id : int )
        uncertain rule "Any" probability( 0.2 ) when Card( $i : id ) then Stolen( $i ) end
        uncertain rule "Watch" probability( 0.5 ) when Stolen( $i : id ) then Seen( $i ) end
        evidence rule "Camera" when Card( $i : id, id < 3 ) then Seen( $i ) end
        evidence rule "Found" when Card( $i : id, id == 2 ) then not Stolen( $i ) end
        """);
    Path report = folder.resolve("report.html");
    Cli.run(
        "run",
        rules,
        Files.writeString(folder.resolve("Card.csv"), "id\n1\n2\n3"),
        "--report",
        report);
    String page = Files.readString(report);
    assertThat(
            page.substring(page.indexOf("<body>"))
                .replaceAll("<[^>]*>", "")
                .replace("&quot;", "\""))
        .containsSubsequence(
            "limit is not given",
            "failed for 2 of the 6 conclusions",
            "exact for the 4 below",
            "Stolen(3) by \"Any\" (0.200)",
            "Seen(1)1 observed",
            "Without an answer 2Seen(2)Stolen(2)");
  }

  @Test
  void evidenceThatWasNotExaminedIsNotSaidToBeIdle() {
    Explanation whole = Program.parse("p", "0.5::a.").explainer(Settings.defaults()).explain("a");
    Explanation cut =
        new Explanation(
            "a",
            whole.estimate(),
            List.of(),
            List.of(),
            List.of(),
            List.of("The effects of 0 of the 9 linked observations were worked out."));
    assertThat(ExplanationWords.noEffects(whole)).startsWith("No single observation");
    assertThat(ExplanationWords.noEffects(cut)).contains("not known");
  }

  @Test
  void placeThatCannotBeWrittenIsRefusedBeforeTheWork() {
    Path report = folder.resolve("missing/report.html");
    assertThat(Cli.run("infer", "absent.pl", "--report", report).err())
        .startsWith(report + ": cannot be written");
  }

  private String page(String program) throws IOException {
    Path report = folder.resolve("report.html");
    Cli run =
        Cli.run(
            "infer",
            Files.writeString(folder.resolve("program.pl"), program),
            "--method=first-order",
            "--report",
            report);
    assertThat(report).as(run.err()).exists();
    return Files.readString(report);
  }
}
