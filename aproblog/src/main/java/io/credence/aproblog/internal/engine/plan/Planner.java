package io.credence.aproblog.internal.engine.plan;

import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import java.util.List;

/**
 * The thresholds by which the engine chooses how to solve a component. They count work and never
 * time, so that a choice is the same on every run. The times given are from {@code benchmarks/run}
 * on one core of a server. What tunes a single algorithm stays with that algorithm.
 */
public final class Planner {
  /** A smaller region is solved again in about the time that passing its messages would take. */
  public static final int FEWEST_ATOMS_IN_A_TREE = 128;

  /** Three times the width of the largest clique. So wide a region is not worth reading. */
  public static final int TOO_WIDE_FOR_A_TREE = 30;

  /** With more draws, the messages that a tree must keep would take more memory than the facts. */
  private static final int MOST_SAMPLES_IN_A_TREE = 1 << 15;

  /** An elimination of fewer cells takes a few milliseconds, and no other way is worth a try. */
  public static final double DEAR_ELIMINATION = 200_000;

  /** The steps of ordering that find out whether an elimination is dear: a millisecond or two. */
  public static final long FIRST_ORDERING = 100_000;

  /** Reading and encoding a factor takes as long as eliminating so many cells. */
  private static final int CELLS_PER_FACTOR = 256;

  /** Every way visits each factor a few times, so a turn with fewer steps for each must fail. */
  private static final int FEWEST_STEPS_PER_FACTOR = 4;

  /** The budget is divided by each of these in turn, so failed turns add a seventh to the last. */
  public static final List<Integer> TURNS = List.of(64, 8, 1);

  /**
   * Groups repeat what they share, so one query alone must cost less than this part of the whole.
   */
  private static final int GAIN_OF_GROUPS = 4;

  /** 4,096 draws of so many terms take about a twentieth of a second. */
  private static final int SMALL_CIRCUIT = 1 << 16;

  /** With so many terms the values leave the processor's cache, and each costs twice as much. */
  private static final int LARGE_CIRCUIT = 1 << 22;

  /** With so many terms, memory sets the pace, and the draws are halved once more. */
  private static final int HUGE_CIRCUIT = 1 << 25;

  /** A chain or a tree of rules has fewer terms than this for each number in its shape. */
  private static final int TERMS_PER_SHAPE_ENTRY = 4;

  /** So many draws give a standard deviation within about 5%, unless its tail is long. */
  private static final int FEWEST_DRAWS = 256;

  /** At most this divides the draws, so that asking for more still gives more. */
  private static final int MOST_THINNING = 16;

  /** Drawing so many fractions of labels 4,096 times takes as long as drawing a small circuit. */
  private static final int MANY_FRACTIONS = 1 << 13;

  private static final int MOST_THINNING_FOR_LABELS = 4;

  /**
   * A junction tree has all its draws under three shared causes, which have so many joint states.
   */
  private static final int STATES_WITH_ALL_DRAWS = 8;

  /** Storing and sorting one draw of a query takes about so many steps of a derivative. */
  private static final double SLOPE_STEPS_PER_DRAW = 8;

  /** Draws go four to a vector instruction, and derivatives one at a time. */
  private static final double TERMS_PER_SLOPE_STEP = 4;

  /** So many steps of a derivative take about 10 ms, which is always worth it. */
  private static final double FREE_SLOPE_STEPS = 1e7;

  /** A derivative's step is far quicker than a step of compiling, and holds no memory. */
  private static final double SLOPE_STEPS_PER_STEP = 1000;

  private Planner() {}

  /** Whether a component is worth a line in the plan that users see. */
  public static boolean isLarge(int atoms, Cost cost) {
    return atoms >= FEWEST_ATOMS_IN_A_TREE
        || cost.steps() > SMALL_CIRCUIT
        || !Strategy.OF_COMPILING.contains(cost.strategy());
  }

  /**
   * Whether trees can serve these settings. The paper's two semirings give numbers that depend on
   * the circuit, and a lowered budget asks for refusals that only compiling can decide.
   */
  public static boolean allowsTrees(Settings settings) {
    return settings.method() != Method.SUBJECTIVE_LOGIC
        && settings.method() != Method.BETA_SEMIRING
        && settings.budget() >= Settings.defaults().budget()
        && settings.samples() <= MOST_SAMPLES_IN_A_TREE;
  }

  /** Whether an elimination costs no more than an allowance, beside reading its factors. */
  public static boolean isCheap(double cells, int factors, double allowance) {
    return cells <= allowance + (double) CELLS_PER_FACTOR * factors;
  }

  /** Whether so many steps could suffice for so many factors. */
  public static boolean isWorthATurn(double steps, int factors) {
    return steps >= (double) FEWEST_STEPS_PER_FACTOR * factors;
  }

  /** Whether to eliminate for groups of queries, given the cells for one and for all. */
  public static boolean isWorthGrouping(double one, double all) {
    return GAIN_OF_GROUPS * one < all;
  }

  /**
   * How many draws {@code auto} takes. Compiling a term costs as much as some hundred draws of it,
   * so a circuit that is both large and far larger than its rules gets fewer: they halve as it
   * doubles. So does one with very many labels.
   */
  public static int draws(int samples, int terms, int shapeSize, int fractions) {
    double full = Math.max(SMALL_CIRCUIT, (double) TERMS_PER_SHAPE_ENTRY * shapeSize);
    int count = samples;
    for (double left = (terms > Math.max(full, LARGE_CIRCUIT) ? 2.0 : 1.0) * terms;
        left > full && count / 2 >= Math.max(FEWEST_DRAWS, samples / MOST_THINNING);
        left /= 2) {
      count /= 2;
    }
    while (fractions > MANY_FRACTIONS * (samples / count)
        && samples / count < MOST_THINNING_FOR_LABELS
        && count / 2 >= FEWEST_DRAWS) {
      count /= 2;
    }
    return terms > HUGE_CIRCUIT && count >= FEWEST_DRAWS ? count / 2 : count;
  }

  /**
   * How many draws {@code auto} takes in junction trees. Each message has a weight for each joint
   * state of the shared causes, so the draws halve as those double.
   */
  public static int drawsInTrees(int samples, int sharedStates) {
    int count = samples;
    for (int left = sharedStates;
        left > STATES_WITH_ALL_DRAWS
            && count / 2 >= Math.max(FEWEST_DRAWS, samples / MOST_THINNING);
        left /= 2) {
      count /= 2;
    }
    return count;
  }

  /**
   * Whether {@code auto} samples every query without testing which are linear. With thinned draws,
   * that test costs up to half as much as the sampling that is due anyway.
   */
  public static boolean samplesAll(int samples, int draws, int due, int untested) {
    return draws < samples && due > (draws <= FEWEST_DRAWS ? 0 : untested);
  }

  /** The steps of derivatives that take as long as sampling these queries would. */
  public static double slopeStepsLikeSampling(int draws, int terms, int queries) {
    return Math.max(
        FREE_SLOPE_STEPS, draws * (terms / TERMS_PER_SLOPE_STEP + SLOPE_STEPS_PER_DRAW * queries));
  }

  /** The steps of derivatives beyond which {@code first-order} refuses. */
  public static double mostSlopeSteps(Settings settings) {
    return SLOPE_STEPS_PER_STEP * settings.budget();
  }
}
