package io.credence.drools.internal.reasons;

import io.credence.drools.UncertainFact;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the queries of a search call. It is public for their sake alone. */
public final class SearchProbe {
  static final String GLOBAL = "credenceProbe";

  /** The queries' parameter. A constraint that reads it is tested only when its query is run. */
  static final String PARAMETER = "$credenceRun";

  /** The nearest fact is looked for among so many. */
  static final int MOST_SIGHTINGS = 10_000;

  /** A match of a stage: the fact in question, if it has one, and its variables in order. */
  record Sighting(@Nullable Object fact, List<@Nullable Object> values) {}

  private final FactGoal goal;
  private final long now;
  private final IdentityHashMap<Object, Long> times = new IdentityHashMap<>();
  private List<Sighting> sightings = new ArrayList<>();
  private List<@Nullable Object> values = new ArrayList<>();

  SearchProbe(FactGoal goal, long now) {
    this.goal = goal;
    this.now = now;
  }

  void noteEvent(Object event, long time) {
    times.put(event, time);
  }

  /** The sightings since the last call. */
  List<Sighting> take() {
    List<Sighting> taken = sightings;
    sightings = new ArrayList<>();
    return taken;
  }

  /** Whether the fact that is asked about could have this value in this field. */
  public boolean fits(String field, @Nullable Object value) {
    return goal.fits(field, value);
  }

  /** Whether the fact is an ordinary one, or a conclusion that is sure. */
  public boolean isCertain(Object fact) {
    return !(fact instanceof UncertainFact conclusion) || isSure(conclusion.getProbability());
  }

  /** Sums of products can fall short of 1 by their rounding. */
  static boolean isSure(double probability) {
    return probability >= 1 - 1e-14;
  }

  /** Whether the event is in a window of so many milliseconds. */
  public boolean isWithin(Object event, String millis) {
    return ageOf(event) < Long.parseLong(millis);
  }

  long ageOf(Object event) {
    return now - times.getOrDefault(event, now);
  }

  /** Notes a variable of the next sighting. */
  public SearchProbe with(@Nullable Object value) {
    values.add(value);
    return this;
  }

  /**
   * Notes a match, and says whether there are enough. As the last constraint under a {@code not},
   * it is shown every match without Drools storing any, and can end the search.
   */
  public boolean sees(Object fact) {
    boolean enough = sightings.size() >= MOST_SIGHTINGS;
    if (!enough) {
      sightings.add(new Sighting(fact instanceof SearchProbe ? null : fact, values));
    }
    values = new ArrayList<>();
    return enough;
  }
}
