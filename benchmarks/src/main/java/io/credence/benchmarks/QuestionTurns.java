package io.credence.benchmarks;

import io.credence.aproblog.Influence;
import io.credence.aproblog.Program;
import io.credence.aproblog.Settings;
import io.credence.drools.Credence;
import io.credence.drools.Total;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** Times a total against its session, and a ranking against one inference, by turns. */
public final class QuestionTurns {
  private static final String PORTFOLIO =
      """
      uncertain Default( loan : int )
      uncertain Recession()
      uncertain fact Recession() observed 2 of 18
      uncertain rule "Any time" observed 2 of 100 when $n : Integer() then Default( $n ) end
      uncertain rule "In a recession" observed 30 of 100 when $n : Integer() Recession() then Default( $n ) end
      total "Loss" of $n % 3 == 0 ? 100 : $n % 3 == 1 ? 250 : 1000 when Default( $n : loan ) end
      """;

  private QuestionTurns() {}

  /**
   * Prints the median seconds of the question, those of its yardstick, and for a total its 99th
   * percentile.
   */
  public static void main(String[] arguments) {
    if (arguments[0].equals("total")) {
      total(Integer.parseInt(arguments[1]));
    } else {
      rank(Program.parse(Path.of(arguments[1])));
    }
  }

  /** The total's time includes the session's, as that of the command does. */
  private static void total(int loans) {
    double[][] seconds = new double[2][4];
    double percentile = 0;
    for (int turn = 0; turn < seconds[0].length; turn++) {
      KieBase base = Credence.loadText("loans.udrl", PORTFOLIO);
      long start = System.nanoTime();
      KieSession session = base.newKieSession();
      IntStream.range(0, loans).forEach(n -> session.insert(n));
      session.fireAllRules();
      seconds[1][turn] = since(start);
      Total loss = Credence.whatIf(session).total("Loss");
      seconds[0][turn] = since(start);
      percentile = loss.quantile(0.99);
      session.dispose();
    }
    printMedians(seconds);
    System.out.println(percentile);
  }

  private static void rank(Program tree) {
    double[][] seconds = new double[2][40];
    for (int turn = 0; turn < seconds[0].length; turn++) {
      long start = System.nanoTime();
      Influence ranked = tree.influence("top", Influence.Among.BASIC, Settings.defaults());
      seconds[0][turn] = since(start);
      start = System.nanoTime();
      double top = tree.infer().estimate("top").mean();
      seconds[1][turn] = since(start);
      if (Math.abs(ranked.value() / top - 1) > 0.01
          || !ranked.factors().stream().allMatch(each -> each.birnbaum().isPresent())) {
        throw new IllegalStateException(
            "the ranking has gaps, or is of another probability than " + top);
      }
    }
    printMedians(seconds);
  }

  private static double since(long start) {
    return (System.nanoTime() - start) / 1e9;
  }

  /** Of the turns after the first quarter. */
  private static void printMedians(double[][] seconds) {
    for (double[] turns : seconds) {
      Arrays.sort(turns, turns.length / 4, turns.length);
      System.out.println(turns[turns.length * 5 / 8]);
    }
  }
}
