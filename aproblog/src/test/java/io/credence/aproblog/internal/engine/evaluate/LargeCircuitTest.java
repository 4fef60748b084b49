package io.credence.aproblog.internal.engine.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.aproblog.Program;
import io.credence.aproblog.Results;
import io.credence.aproblog.Settings;
import org.junit.jupiter.api.Test;

/** What is done differently for a circuit that is far larger than its rules. */
class LargeCircuitTest {
  private static final int SITES = 8;

  /** Every pair of sites has a link with a label of its own, and site 0 may start in three ways. */
  private static String network(String queries) {
    StringBuilder text = new StringBuilder();
    for (int a = 0; a < SITES; a++) {
      for (int b = a + 1; b < SITES; b++) {
        text.append("beta(%s,%s)::link(%s,%s).\n".formatted(1 + a, 6 + 2 * b, a, b));
      }
    }
    return text
        + """
        dir(2)::reach(0); dir(3)::reach(1); dir(1)::reach(2); dir(2)::idle.
        reach(Y) :- reach(X), (link(X,Y); link(Y,X)).
        beta(8,2)::seen(X) :- reach(X).
        evidence(seen(7),false).
        """
        + queries;
  }

  private static Results infer(String queries, Method method) {
    return Program.parse("test.pl", network(queries)).infer(Settings.defaults().withMethod(method));
  }

  @Test
  void queriesInBatchesHaveTheVariancesThatTheyHaveAlone() {
    Results together = infer("query(reach(_)). query(seen(_)).", Method.FIRST_ORDER);

    for (String atom : new String[] {"reach(0)", "reach(5)", "seen(2)", "seen(6)"}) {
      double alone = infer("query(" + atom + ").", Method.FIRST_ORDER).estimate(atom).variance();
      assertThat(together.estimate(atom).variance()).isCloseTo(alone, withinPercentage(1e-7));
    }
  }

  @Test
  void batchesKeepATinyChanceWhoseSpreadIsNotTiny() {
    String fluke =
        """
        beta(1e-24,1)::fluke.
        0.5::hit :- fluke.
        1e-10::alarm.
        alarm :- hit.
        reach(5) :- hit.
        evidence(alarm).
        """;
    String all = "query(reach(_)). query(seen(_)).";
    double alone =
        infer(fluke + "query(reach(5)).", Method.FIRST_ORDER).estimate("reach(5)").variance();

    assertThat(infer(fluke + all, Method.FIRST_ORDER).estimate("reach(5)").variance())
        .isCloseTo(alone, withinPercentage(1e-7))
        .isGreaterThan(1.0001 * infer(all, Method.FIRST_ORDER).estimate("reach(5)").variance());
  }

  @Test
  void fewerDrawsOfVeryManyLabelsStillGiveTheMoments() {
    int causes = 17_000;
    String text =
        """
        beta(1,B)::cause(N) :- between(1,%s,N), B is 20000 + N.
        beta(1,1)::gate(N) :- between(1,2,N).
        both :- cause(_), gate(1), gate(2).
        query(both).
        """;
    double none = 1;
    double noneSquared = 1;
    for (int n = 1; n <= causes; n++) {
      double beta = 20_000 + n;
      none *= beta / (beta + 1);
      noneSquared *= beta / (beta + 2);
    }
    double mean = (1 - none) / 3;
    double sd = Math.sqrt((1 - 2 * none + noneSquared) / 5 - mean * mean);

    Estimate found = Program.parse("test.pl", text.formatted(causes)).infer().estimate("both");

    assertThat(found.method()).isEqualTo(Method.SAMPLING);
    assertThat(found.mean()).isCloseTo(mean, within(0.01 * sd));
    assertThat(Math.sqrt(found.variance())).isCloseTo(sd, withinPercentage(1));
  }

  @Test
  void theDefaultMethodStaysNearFullSampling() {
    Results thinned = infer("query(reach(_)).", Method.AUTO);
    Results full = infer("query(reach(_)).", Method.SAMPLING);

    for (int site = 0; site < SITES; site++) {
      Estimate found = thinned.estimate("reach(" + site + ")");
      Estimate expected = full.estimate("reach(" + site + ")");
      double sd = Math.sqrt(expected.variance());
      assertThat(found.mean()).isCloseTo(expected.mean(), within(0.1 * sd));
      assertThat(Math.sqrt(found.variance())).isCloseTo(sd, withinPercentage(15));
      assertThat(found.interval(0.9).high())
          .isCloseTo(expected.interval(0.9).high(), within(0.35 * sd));
    }
  }
}
