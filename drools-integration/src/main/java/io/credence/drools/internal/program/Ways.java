package io.credence.drools.internal.program;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The ways in which the conditions under one {@code not} or {@code exists} could hold: each is a
 * {@link FactEntry} or a {@link Conditions}. Drools keeps it up to date, as the context of an
 * accumulate function.
 */
public class Ways implements Serializable, Scaffolding {
  private static final long serialVersionUID = 1L;

  /** The one way, as long as there has been no second. Most have none, or one. */
  private transient @Nullable Object only;

  /** How many matches give each way, in the order of arrival. */
  private transient @Nullable Map<Object, Integer> counts;

  private transient @Nullable List<WideCondition> followers;

  protected Ways() {}

  public void add(Object way) {
    report(way);
    if (counts == null && only == null) {
      only = way;
      return;
    }
    if (counts == null) {
      counts = new LinkedHashMap<>(4);
      counts.put(only, 1);
      only = null;
    }
    counts.merge(way, 1, Integer::sum);
  }

  public void remove(Object way) {
    report(way);
    if (counts != null) {
      counts.computeIfPresent(way, (same, count) -> count == 1 ? null : count - 1);
    } else {
      only = null;
    }
  }

  public void clear() {
    if (followers != null) {
      ways().forEach(this::report);
    }
    only = null;
    counts = null;
  }

  /** How many matches give the way. */
  int matchesOf(Object way) {
    if (counts != null) {
      return counts.getOrDefault(way, 0);
    }
    return way.equals(only) ? 1 : 0;
  }

  /** Has the condition hear of each way whose matches change. */
  void follow(WideCondition condition) {
    followers = followers == null ? new ArrayList<>(1) : followers;
    followers.add(condition);
  }

  void unfollow(WideCondition condition) {
    Objects.requireNonNull(followers).remove(condition);
  }

  private void report(Object way) {
    if (followers != null) {
      followers.forEach(condition -> condition.changed(way));
    }
  }

  Collection<Object> ways() {
    if (counts != null) {
      return counts.keySet();
    }
    return only == null ? List.of() : List.of(only);
  }
}
