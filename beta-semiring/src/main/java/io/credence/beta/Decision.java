package io.credence.beta;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Actions to choose among, each with a utility for when a conclusion is true and for when it is
 * false. Immutable. Of actions that are equally good, the one given first is chosen.
 *
 * <pre>{@code
 * Choice<String> choice =
 *     Decision.of("approve", -500, 10).or("block", 0, -40).choose(Beta.of(2, 30));
 * }</pre>
 *
 * @param <A> the type of the actions, such as a string or an enum
 */
public final class Decision<A> implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Leaves room for sums and differences of utilities. */
  private static final double LARGEST_UTILITY = 1e300;

  private final List<Option<A>> options;

  /** An action's expected utility is a straight line over the probability. */
  private record Option<A>(A action, double ifTrue, double ifFalse) implements Serializable {
    double at(double probability) {
      return probability * ifTrue + (1 - probability) * ifFalse;
    }

    double slope() {
      return ifTrue - ifFalse;
    }
  }

  /** A probability at which the best action changes, and the change of slope there. */
  private record Turn(double probability, double gain) {}

  private Decision(List<Option<A>> options) {
    this.options = List.copyOf(options);
  }

  /** A decision with its first action. Write costs as negative utilities. */
  public static <A> Decision<A> of(A action, double ifTrue, double ifFalse) {
    return new Decision<A>(List.of()).or(action, ifTrue, ifFalse);
  }

  /** This decision with one more action. */
  public Decision<A> or(A action, double ifTrue, double ifFalse) {
    Objects.requireNonNull(action, "action");
    if (!(Math.abs(ifTrue) <= LARGEST_UTILITY && Math.abs(ifFalse) <= LARGEST_UTILITY)) {
      throw new IllegalArgumentException(
          "the utilities of %s were %s and %s. Give numbers between -1e300 and 1e300."
              .formatted(action, ifTrue, ifFalse));
    }
    if (options.stream().anyMatch(option -> option.action().equals(action))) {
      throw new IllegalArgumentException(
          "the action %s is given twice. Give each action once.".formatted(action));
    }
    List<Option<A>> more = new ArrayList<>(options);
    more.add(new Option<>(action, ifTrue, ifFalse));
    return new Decision<>(more);
  }

  /** The choice when the probability is known exactly. */
  public Choice<A> choose(double probability) {
    Option<A> best = bestAt(Require.probability("the probability", probability));
    return new Choice<>(best.action(), best.at(probability), 0, 0);
  }

  /** The choice for any conclusion, certain or not, from its probability and its variance. */
  public Choice<A> choose(double probability, double variance) {
    return variance == 0 ? choose(probability) : choose(Beta.fromMoments(probability, variance));
  }

  /**
   * The choice for an opinion. A conclusion's opinion can be narrower than its distribution, so for
   * a conclusion use {@link #choose(double, double)}.
   */
  public Choice<A> choose(Opinion opinion) {
    return opinion.isCertain() ? choose(opinion.probability()) : choose(opinion.toBeta());
  }

  /** The choice when the probability follows this distribution. Computed in closed form. */
  public Choice<A> choose(Beta beta) {
    Option<A> best = bestAt(beta.mean());
    double chance = 0;
    double value = 0;
    for (int side = -1; side <= 1; side += 2) {
      double outside = 0;
      for (Turn turn : turns(best, side)) {
        double at = turn.probability();
        double beyond = side > 0 ? beta.chanceAbove(at) : beta.cdf(at);
        // How far the probability is expected to pass the turn, counting 0 when it does not.
        double overshoot =
            at * (1 - at) * beta.density(at) / beta.strength() - side * (at - beta.mean()) * beyond;
        value += turn.gain() * Math.max(0, overshoot);
        outside = Math.max(outside, beyond);
      }
      chance += outside;
    }
    return new Choice<>(best.action(), best.at(beta.mean()), Math.min(1, chance), value);
  }

  private Option<A> bestAt(double probability) {
    Option<A> best = options.get(0);
    for (Option<A> option : options) {
      if (option.at(probability) > best.at(probability)) {
        best = option;
      }
    }
    return best;
  }

  /** The turns met on the way from where {@code start} is best to 0 (side −1) or to 1 (side 1). */
  private List<Turn> turns(Option<A> start, int side) {
    List<Turn> turns = new ArrayList<>();
    Option<A> current = start;
    while (true) {
      Option<A> next = null;
      double nearest = side > 0 ? 1 : 0;
      for (Option<A> other : options) {
        double steeper = other.slope() - current.slope();
        double crossing = (current.ifFalse() - other.ifFalse()) / steeper;
        if (side * steeper > 0 && side * crossing < side * nearest) {
          next = other;
          nearest = crossing;
        }
      }
      if (next == null) {
        return turns;
      }
      double inside = Math.max(Double.MIN_NORMAL, Math.min(Math.nextDown(1.0), nearest));
      turns.add(new Turn(inside, side * (next.slope() - current.slope())));
      current = next;
    }
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Decision<?> that && options.equals(that.options);
  }

  @Override
  public int hashCode() {
    return options.hashCode();
  }

  @Override
  public String toString() {
    return "Decision" + options;
  }
}
