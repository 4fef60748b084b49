package io.credence.examples.pumps;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import io.credence.drools.Credence;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;

class PumpStationTest {
  private static final Path RULES = Path.of("pumps/pumps.udrl");

  /** Bayes' rule, with a prior of 5/50 and sensors that notice 18/20 and 6/10. */
  @Test
  void probabilitiesFollowTheReadings() {
    double vibration = 1 - 0.1 * 0.9;
    double heat = 1 - 0.4 * 0.9;
    double[] likelihoodRatios = {
      1, vibration / 0.1, vibration / 0.1 * heat / 0.1, (1 - vibration) / 0.9 * heat / 0.1
    };
    Settings settings = Settings.defaults().withMethod(Method.FIRST_ORDER);
    List<String> lines = run(Credence.loader().withSettings(settings).load(RULES));

    assertThat(lines).hasSize(likelihoodRatios.length);
    for (int i = 0; i < lines.size(); i++) {
      double odds = likelihoodRatios[i] / 9;
      String printed = lines.get(i).replaceFirst(".*worn: (\\S+).*", "$1");
      assertThat(Double.parseDouble(printed)).isCloseTo(odds / (1 + odds), within(0.005));
    }
  }

  @Test
  void inspectionIsOrderedOnlyWhileBothAlarmsAreOn() {
    assertThat(run(Credence.load(RULES)))
        .extracting(line -> line.endsWith("inspect"))
        .containsExactly(false, false, true, false);
  }

  private static List<String> run(KieBase rules) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    PumpStation.run(rules, new PrintStream(out, true, UTF_8));
    return out.toString(UTF_8).lines().toList();
  }
}
