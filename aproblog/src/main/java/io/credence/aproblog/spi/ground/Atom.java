package io.credence.aproblog.spi.ground;

import io.credence.aproblog.internal.collect.PagedList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A ground atom. Equality is identity: the front end interns atoms, and lets go of one when it is
 * no longer {@link #isUsed() used}.
 */
public class Atom {
  private static final Rule[] NO_RULES = {};

  private final Object key;
  private double baseRate;
  private final boolean auxiliary;
  private boolean queried;

  /** The first two rules that mention this atom. Removed ones linger until half of all are gone. */
  private @Nullable Rule first;

  private @Nullable Rule second;

  /** The next ones. */
  private Rule[] rules = NO_RULES;

  /** Those that come after a full page of them. */
  private @Nullable List<Rule> moreRules;

  private int size;
  private int removed;
  private int definitions;
  private int conditionalDefinitions;
  private int certainDefinitions;

  /** Its observation, if it has just one: most then need no list for the collector to copy. */
  private @Nullable Observation only;

  /** Its observations, if it has more. */
  private @Nullable List<Observation> several;

  /** Whether the program lists this atom as changed. */
  boolean changed;

  boolean revised;

  /** Whether the program lists those of its rules that change. */
  boolean watched;

  /** Scratch for one walk over the program at a time; see {@link Regions}. */
  int index = -1;

  Atom(Object key, double baseRate, boolean auxiliary) {
    this.key = key;
    this.baseRate = baseRate;
    this.auxiliary = auxiliary;
  }

  /** A named atom that is its own key, for a front end's record of it. Override toString. */
  @SuppressWarnings("this-escape")
  protected Atom(double baseRate) {
    this.key = this;
    this.baseRate = baseRate;
    auxiliary = false;
  }

  /** An atom that users know. The key's {@code toString} is its name, asked for only when shown. */
  public static Atom named(Object key, double baseRate) {
    return new Atom(key, baseRate, false);
  }

  /**
   * An atom that stands for part of a body, such as an {@code exists}. Messages look through it.
   */
  public static Atom auxiliary(Object key) {
    return new Atom(key, 0.5, true);
  }

  public Object key() {
    return key;
  }

  public double baseRate() {
    return baseRate;
  }

  /** An engine that has seen the atom must not be used after this. */
  protected final void setBaseRate(double baseRate) {
    this.baseRate = baseRate;
  }

  public boolean isAuxiliary() {
    return auxiliary;
  }

  public boolean isQueried() {
    return queried;
  }

  /** Of an atom among the latest changes: false if all that happened is that it lost readers. */
  public boolean wasRevised() {
    return revised;
  }

  /** Whether some rule has this atom as a head. */
  public boolean isDefined() {
    return definitions > 0;
  }

  /** Whether it belongs to the plain rules of a {@link CountAtom}, and so to no program. */
  public boolean isPartOfACount() {
    Rule rule = first;
    return rule != null && rule.isInProgram() && (rule.position & CountAtom.FIRST_POSITION) != 0;
  }

  /** Whether any rule or observation mentions this atom. */
  public boolean isUsed() {
    return size > removed || isObserved();
  }

  /** How many rules have this atom as a head. */
  public int definitionCount() {
    return definitions;
  }

  /** How many rules have this atom in their body, and not as a head. */
  public int readerCount() {
    return size - removed - definitions;
  }

  /** Those rules, in a new list. The search for them begins with the newest. */
  public List<Rule> readers() {
    int count = readerCount();
    List<Rule> found = new ArrayList<>(count);
    for (int i = size - 1; i >= 0 && found.size() < count; i--) {
      Rule rule = mention(i);
      if (rule.isInProgram() && !isAmong(rule.heads())) {
        found.add(rule);
      }
    }
    Collections.reverse(found);
    return found;
  }

  /** Whether {@link GroundProgram#takeWatchedRules} is to give its rules when they change. */
  public void watch(boolean wanted) {
    watched = wanted;
  }

  /** The rules with this atom as a head, in a new list. */
  public List<Rule> definitions() {
    List<Rule> found = new ArrayList<>(definitions);
    for (int i = 0; i < size && found.size() < definitions; i++) {
      Rule rule = mention(i);
      if (rule.isInProgram() && isAmong(rule.heads())) {
        found.add(rule);
      }
    }
    return found;
  }

  /** The rules that mention this atom, in a new list. */
  public List<Rule> rules() {
    List<Rule> found = new ArrayList<>(size - removed);
    for (int i = 0; i < size; i++) {
      if (mention(i).isInProgram()) {
        found.add(mention(i));
      }
    }
    return found;
  }

  /** This atom in an array, which is shared with its first rule if that has no other head. */
  public Atom[] alone() {
    Rule rule = first;
    return rule != null && rule.heads().length == 1 && rule.heads()[0] == this
        ? rule.heads()
        : new Atom[] {this};
  }

  /** The evidence on this atom. The list must not be changed. */
  public List<Observation> observations() {
    if (only != null) {
      return List.of(only);
    }
    return several == null ? List.of() : several;
  }

  @Override
  public String toString() {
    return key.toString();
  }

  /**
   * Whether it is plainly true or plainly false, and not observed, so that it ties no rules
   * together.
   */
  public boolean isSettled() {
    return (definitions == 0 || (certainDefinitions > 0 && conditionalDefinitions == 0))
        && !isObserved();
  }

  int mentionCount() {
    return size;
  }

  /** A rule that mentions this atom, or did so before it was removed. */
  Rule mention(int i) {
    if (i < 2) {
      return Objects.requireNonNull(i == 0 ? first : second);
    }
    int index = i - 2;
    return index < rules.length
        ? rules[index]
        : Objects.requireNonNull(moreRules).get(index - rules.length);
  }

  boolean isAmong(Atom[] atoms) {
    for (Atom atom : atoms) {
      if (atom == this) {
        return true;
      }
    }
    return false;
  }

  void setQueried() {
    queried = true;
  }

  /** Records a mention, once however often the rule names this atom. Heads are linked first. */
  void link(Rule rule, boolean asHead) {
    if (size > 0 && mention(size - 1) == rule) {
      return;
    }
    append(rule);
    if (asHead) {
      count(rule, 1);
    }
  }

  /** Forgets a rule that has left the program. Call it once for each such rule. */
  void unlink(Rule rule, boolean asHead) {
    if (asHead) {
      count(rule, -1);
    }
    if (++removed * 2 >= size) {
      List<Rule> kept = new ArrayList<>(size - removed);
      for (int i = 0; i < size; i++) {
        if (mention(i).isInProgram()) {
          kept.add(mention(i));
        }
      }
      first = null;
      second = null;
      rules = NO_RULES;
      moreRules = null;
      size = 0;
      removed = 0;
      kept.forEach(this::append);
    }
  }

  private void append(Rule rule) {
    int index = size - 2;
    if (size == 0) {
      first = rule;
    } else if (size == 1) {
      second = rule;
    } else if (index < PagedList.PAGE) {
      rules = index < rules.length ? rules : Arrays.copyOf(rules, Math.max(2, index * 2));
      rules[index] = rule;
    } else {
      moreRules = moreRules == null ? new PagedList<>() : moreRules;
      moreRules.add(rule);
    }
    size++;
  }

  private boolean isObserved() {
    return only != null || several != null;
  }

  void observe(Observation observation) {
    if (several != null) {
      several.add(observation);
    } else if (only != null) {
      several = new ArrayList<>(List.of(only, observation));
      only = null;
    } else {
      only = observation;
    }
  }

  /** Forgets one of its observations. */
  void retract(Observation observation) {
    if (observation.equals(only)) {
      only = null;
    } else if (Objects.requireNonNull(several).remove(observation) && several.size() == 1) {
      only = several.get(0);
      several = null;
    }
  }

  private void count(Rule definition, int step) {
    definitions += step;
    if (!definition.isUnconditional()) {
      conditionalDefinitions += step;
    } else if (definition.unknown() == null) {
      certainDefinitions += step;
    }
  }
}
