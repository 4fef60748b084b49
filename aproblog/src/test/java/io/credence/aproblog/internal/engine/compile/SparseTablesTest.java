package io.credence.aproblog.internal.engine.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.Method;
import io.credence.aproblog.Program;
import io.credence.aproblog.Results;
import io.credence.aproblog.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Networks whose joins are large enough to share runs, and to sum out several variables. */
class SparseTablesTest {
  private static final int VARIABLES = 7;

  /** A variable, with weights for its states in each combination of its parents' states. */
  private record Table(int[] parents, double[][] rows) {}

  /** A reason for the alarm: two variables in these states. */
  private record Cause(int first, int firstState, int second, int secondState) {}

  @Property(tries = 60, seed = "21", shrinking = ShrinkingMode.OFF)
  void marginalsAreTheSumsOverAllStates(@ForAll long seed) {
    Random random = new Random(seed);
    int[] sizes = random.ints(VARIABLES, 3, 7).toArray();
    double density = random.nextBoolean() ? 1 : 0.6;
    StringBuilder text = new StringBuilder();
    List<Table> tables = new ArrayList<>();
    for (int variable = 0; variable < VARIABLES; variable++) {
      tables.add(table(variable, sizes, density, random, text));
    }
    List<Cause> causes = causes(sizes, random, text);
    int asked = random.nextInt(VARIABLES);
    for (int state = 0; state < sizes[asked]; state++) {
      text.append("query(v(%d,%d)).\n".formatted(asked, state));
    }
    double[] weights = new double[sizes[asked]];
    int[] states = new int[VARIABLES];
    do {
      weights[states[asked]] += weight(states, sizes, tables) * alarm(states, causes);
    } while (advance(states, sizes));

    Results results =
        Program.parse("sparse.pl", text.toString())
            .infer(Settings.defaults().withMethod(Method.PROBABILITY));

    for (int state = 0; state < weights.length; state++) {
      assertThat(results.estimate("v(%d,%d)".formatted(asked, state)).mean())
          .isCloseTo(weights[state] / Arrays.stream(weights).sum(), within(1e-11));
    }
  }

  private static Table table(
      int variable, int[] sizes, double density, Random random, StringBuilder text) {
    int[] parents =
        variable == 0 ? new int[0] : random.ints(4, 0, variable).distinct().limit(3).toArray();
    int combinations = Arrays.stream(parents).map(p -> sizes[p]).reduce(1, (a, b) -> a * b);
    double[][] rows = new double[combinations][sizes[variable]];
    for (int row = 0; row < combinations; row++) {
      int sure = random.nextInt(sizes[variable]);
      double[] counts = rows[row];
      Arrays.setAll(counts, s -> s == sure || random.nextDouble() < density ? 1 + s + sure : 0);
      double total = Arrays.stream(counts).sum();
      StringJoiner heads = new StringJoiner("; ");
      for (int state = 0; state < counts.length; state++) {
        if (counts[state] > 0) {
          heads.add("%s/%s::v(%d,%d)".formatted(counts[state], total, variable, state));
        }
        counts[state] /= total;
      }
      StringJoiner body = new StringJoiner(", ", " :- ", "").setEmptyValue("");
      int rest = row;
      for (int parent : parents) {
        body.add("v(%d,%d)".formatted(parent, rest % sizes[parent]));
        rest /= sizes[parent];
      }
      text.append(heads).append(body).append(".\n");
    }
    return new Table(parents, rows);
  }

  private static List<Cause> causes(int[] sizes, Random random, StringBuilder text) {
    text.append("0.01::alarm. evidence(alarm).\n");
    List<Cause> causes = new ArrayList<>();
    for (int first = random.nextInt(VARIABLES - 1); first < VARIABLES; first++) {
      int second = random.nextInt(VARIABLES);
      Cause cause =
          new Cause(first, random.nextInt(sizes[first]), second, random.nextInt(sizes[second]));
      causes.add(cause);
      text.append(
          "0.7::alarm :- v(%d,%d), \\+v(%d,%d).\n"
              .formatted(first, cause.firstState, second, cause.secondState));
    }
    return causes;
  }

  private static double weight(int[] states, int[] sizes, List<Table> tables) {
    double weight = 1;
    for (int variable = 0; variable < VARIABLES; variable++) {
      int[] parents = tables.get(variable).parents;
      int row = 0;
      for (int i = parents.length - 1; i >= 0; i--) {
        row = row * sizes[parents[i]] + states[parents[i]];
      }
      weight *= tables.get(variable).rows[row][states[variable]];
    }
    return weight;
  }

  private static double alarm(int[] states, List<Cause> causes) {
    double quiet = 0.99;
    for (Cause cause : causes) {
      boolean holds =
          states[cause.first] == cause.firstState && states[cause.second] != cause.secondState;
      quiet *= holds ? 0.3 : 1;
    }
    return 1 - quiet;
  }

  private static boolean advance(int[] states, int[] sizes) {
    for (int variable = 0; variable < VARIABLES; variable++) {
      if (++states[variable] < sizes[variable]) {
        return true;
      }
      states[variable] = 0;
    }
    return false;
  }
}
