package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.engine.split.Component;
import io.credence.aproblog.internal.engine.split.Shape;
import io.credence.aproblog.spi.ground.Region;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/**
 * Tells, without compiling it, that a component would be over the budget: by its width, or because
 * it is much like one that was. Safe for use by several threads.
 */
public final class Refusals {
  /** A table over this many variables has more rows than the largest budget has steps. */
  private static final int HOPELESS_WIDTH = 30;

  /** From this width, it is the width that puts a component over the budget, not a few rules. */
  private static final int GREAT_WIDTH = 14;

  /** A shape with fewer ints than this cannot hold a graph of the hopeless width. */
  private static final int SMALL = HOPELESS_WIDTH * HOPELESS_WIDTH;

  /** More observations than a fault tree or a small diagnosis has; see {@link #width}. */
  private static final int MUCH_EVIDENCE = 48;

  /** Each is compared with every large component, and a session seldom has more than one or two. */
  private static final int REMEMBERED = 8;

  /** A component's width, and a sorted fingerprint of each of its rules. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Refused(int width, long[] rules) {}

  private final Deque<Refused> latest = new ConcurrentLinkedDeque<>();

  /** Whether compiling the component would be in vain. */
  public boolean foresee(Region region, Component component) {
    Shape shape = component.shape();
    if (shape.size() < SMALL && latest.isEmpty()) {
      return false;
    }
    int width = width(shape);
    long[] rules = {};
    for (Refused old : latest) {
      // The bound varies by one or two with the order of the rules.
      boolean asWide = old.width >= GREAT_WIDTH && width >= old.width - 2;
      int needed = asWide ? old.rules.length / 2 : old.rules.length;
      if (width < HOPELESS_WIDTH && component.rules().length >= needed) {
        rules = rules.length == 0 ? fingerprints(region, component) : rules;
        if (shared(old.rules, rules) >= needed) {
          return true;
        }
      }
    }
    return width == HOPELESS_WIDTH;
  }

  /** Notes a component that compiling found to be over the budget. */
  public void remember(Region region, Component component) {
    int width = width(component.shape());
    latest.addFirst(new Refused(width, fingerprints(region, component)));
    if (latest.size() > REMEMBERED) {
      latest.pollLast();
    }
  }

  /**
   * Where little is observed, a decision diagram can be small at any width, so that says nothing.
   */
  private static int width(Shape shape) {
    boolean telling = shape.size() >= SMALL && AtomGraph.observations(shape) > MUCH_EVIDENCE;
    return telling ? MinorWidth.of(shape, HOPELESS_WIDTH) : 0;
  }

  /** They change with all that can make a rule easier: a literal filled in, or an observed head. */
  private static long[] fingerprints(Region region, Component component) {
    Shape.Clauses clauses = component.shape().clauses();
    long[] prints = new long[component.rules().length];
    for (int rule = 0; rule < prints.length; rule++) {
      int identity = System.identityHashCode(region.rules().get(component.rules()[rule]));
      prints[rule] = Chance.key(identity, clauses.bodies().length(rule));
      for (int head : clauses.heads().row(rule)) {
        prints[rule] = Chance.key(prints[rule], head < 0 ? -1 : component.shape().role(head));
      }
    }
    Arrays.sort(prints);
    return prints;
  }

  private static long shared(long[] some, long[] sorted) {
    return Arrays.stream(some).filter(print -> Arrays.binarySearch(sorted, print) >= 0).count();
  }
}
