package io.credence.benchmarks;

import io.credence.aproblog.Conclusion;
import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.aproblog.Program;
import io.credence.aproblog.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/** Times exact inference on one program under several methods, which take turns in one JVM. */
public final class MethodsByTurns {
  /**
   * Rounds go on for this long, and the first half of them only warms the JVM, if there are two. On
   * two cores, the JIT is busy with a large program for several seconds.
   */
  private static final long NANOSECONDS = 12_000_000_000L;

  /** Slow rounds go on until there are so many, or for this long. */
  private static final int ENOUGH_ROUNDS = 24;

  private static final long LONGEST = 20_000_000_000L;

  private MethodsByTurns() {}

  /**
   * Takes "text" or "parsed", a file and the names of methods; prints each one's median in seconds.
   */
  public static void main(String[] all) throws IOException {
    String[] arguments = Arrays.copyOfRange(all, 1, all.length);
    String text = Files.readString(Path.of(arguments[0]));
    Program parsed = all[0].equals("parsed") ? Program.parse(arguments[0], text) : null;
    Supplier<Program> program = () -> parsed != null ? parsed : Program.parse(arguments[0], text);

    List<double[]> rounds = new ArrayList<>();
    for (long start = System.nanoTime();
        System.nanoTime() - start < (rounds.size() < ENOUGH_ROUNDS ? LONGEST : NANOSECONDS); ) {
      double[] round = new double[arguments.length - 1];
      for (int i = 0; i < round.length; i++) {
        round[i] = seconds(program, Method.named(arguments[i + 1]));
      }
      rounds.add(round);
    }
    List<double[]> warm = rounds.subList(rounds.size() / 2, rounds.size());
    for (int i = 0; i < arguments.length - 1; i++) {
      int method = i;
      warm.sort(Comparator.comparingDouble(round -> round[method]));
      System.out.println(warm.get(warm.size() / 2)[method]);
    }
  }

  private static double seconds(Supplier<Program> program, Method method) {
    long start = System.nanoTime();
    Settings settings = Settings.defaults().withMethod(method).withApproximate(false);
    for (Conclusion conclusion : program.get().infer(settings).conclusions()) {
      Estimate estimate = conclusion.estimate();
      if (Double.isNaN(estimate.mean() + estimate.variance() + estimate.interval(0.9).high())) {
        throw new IllegalStateException(conclusion + " is not a number");
      }
    }
    return (System.nanoTime() - start) / 1e9;
  }
}
