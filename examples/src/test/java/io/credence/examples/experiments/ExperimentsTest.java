package io.credence.examples.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.Method;
import io.credence.aproblog.Program;
import io.credence.aproblog.Results;
import io.credence.aproblog.Settings;
import io.credence.beta.Beta;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;

class ExperimentsTest {
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final PrintStream out = new PrintStream(printed, true, UTF_8);

  static Stream<Model> models() {
    return Stream.of(Model.FROM_PAPER, Model.RULE_BASES, List.of(new Witnesses()))
        .flatMap(List::stream);
  }

  @ParameterizedTest
  @MethodSource("models")
  void theOracleAndTheEngineAgreeAtTheLabelsMeans(Model model) {
    Trial trial =
        model instanceof Model.Observable inUse
            ? inUse.draw(50, new Random(1), true)
            : model.draw(50, new Random(1));
    double[] truth = trial.truth().apply(trial.labels().stream().mapToDouble(Beta::mean).toArray());
    Results results =
        Program.parse(model.name(), trial.program())
            .infer(Settings.defaults().withMethod(Method.PROBABILITY));
    assertThat(trial.queries().stream().mapToDouble(q -> results.estimate(q).mean()).toArray())
        .containsExactly(truth, within(1e-12));
  }

  @Test
  void onASharedVagueLabelSamplingMeetsTheTargetsThatFirstOrderMisses() {
    MethodScores outcome = MethodScores.measure(new Alarms(), 50, 100, () -> {});
    assertThat(Targets.missed(outcome)).isEmpty();
    assertThat(Targets.missed(outcome.score(Method.FIRST_ORDER))).isNotEmpty();
    assertThat(Targets.missed(outcome.score(Method.PROBABILITY))).hasSize(2);
  }

  @Test
  void withEvidenceFromTheTruthAutoMeetsTheTargetsThatFirstOrderMisses() {
    MethodScores outcome = MethodScores.inUse(new Witnesses(), 10, 300, () -> {});
    assertThat(Targets.missedInUse(outcome, Method.AUTO)).isEmpty();
    assertThat(Targets.missedInUse(outcome, Method.FIRST_ORDER)).isNotEmpty();
  }

  @Test
  void theCommandPrintsTablesAndDrawsALineForEachMethodAndCase(@TempDir Path folder)
      throws Exception {
    Experiments.run(List.of("--trials", "1", "--plots", folder.toString()), out, out);
    assertThat(printed.toString(UTF_8))
        .contains("100%", "| alarms 100 |", "SBN (quoted)", "0.1505 / 0.1994");
    Document plot =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("coverage-paper.svg").toFile());
    assertThat(plot.getElementsByTagName("polyline").getLength()).isEqualTo(4 * 3 * 4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--trials", "--trials 0", "--trials many", "--size 3"})
  void badUsageIsExplained(String line) {
    assertThat(Experiments.run(List.of(line.split(" ")), out, out)).isEqualTo(2);
    assertThat(printed.toString(UTF_8)).contains(line, "Usage:");
  }
}
