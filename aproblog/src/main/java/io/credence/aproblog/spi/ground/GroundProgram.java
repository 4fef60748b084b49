package io.credence.aproblog.spi.ground;

import io.credence.aproblog.internal.collect.PagedList;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Ground rules and observations, with a record of the atoms that changes have touched. Each change
 * takes amortised time in proportion to the rule's length. Not safe for use by several threads.
 */
public final class GroundProgram {
  private final PagedList<Rule> rules = new PagedList<>();
  private final PagedList<Observation> observations = new PagedList<>();
  private List<Atom> changed = new PagedList<>();
  private List<Rule> watchedRules = new ArrayList<>(0);
  private int countingRules;

  /** Asks for the atom's probability from now on. The program does not hold on to the atom. */
  public void query(Atom atom) {
    atom.setQueried();
    touch(atom);
  }

  /** Adds a new rule. A rule that was removed cannot come back: make another. */
  public void add(Rule rule) {
    rule.position = rules.size();
    rules.add(rule);
    countingRules += rule.heads()[0] instanceof CountAtom ? 1 : 0;
    note(rule);
    for (Atom head : rule.heads()) {
      boolean settled = head.isSettled();
      boolean defined = head.isDefined();
      head.link(rule, true);
      touchHead(head, settled, defined);
    }
    for (Atom atom : rule.positive()) {
      atom.link(rule, false);
    }
    for (Atom atom : rule.negative()) {
      atom.link(rule, false);
    }
  }

  /** Removes a rule that is in the program. */
  public void remove(Rule rule) {
    Rule last = rules.pop();
    if (last != rule) {
      last.position = rule.position;
      rules.set(rule.position, last);
    }
    rule.position = -1;
    countingRules -= rule.heads()[0] instanceof CountAtom ? 1 : 0;
    note(rule);
    Set<Atom> unlinked = new HashSet<>();
    for (Atom head : rule.heads()) {
      if (unlinked.add(head)) {
        boolean settled = head.isSettled();
        boolean defined = head.isDefined();
        head.unlink(rule, true);
        touchHead(head, settled, defined);
      }
    }
    for (Atom[] side : new Atom[][] {rule.positive(), rule.negative()}) {
      for (Atom atom : side) {
        if (unlinked.add(atom)) {
          atom.unlink(rule, false);
          if (!atom.isSettled() && !atom.changed) {
            touch(atom);
            atom.revised = false;
          }
        }
      }
    }
  }

  /** Adds evidence. */
  public void add(Observation observation) {
    observation.position = observations.size();
    observations.add(observation);
    observation.atom().observe(observation);
    touch(observation.atom());
  }

  /** Removes evidence that is in the program. */
  public void remove(Observation observation) {
    Observation last = observations.pop();
    if (last != observation) {
      last.position = observation.position;
      observations.set(last.position, last);
    }
    observation.atom().retract(observation);
    touchHead(observation.atom(), false, observation.atom().isDefined());
  }

  /** Gives an unknown a new value. {@code users} are the rules in the program that hold it. */
  public void relabel(Unknown unknown, Label label, Collection<Rule> users) {
    unknown.set(label);
    for (Rule rule : users) {
      touchHeads(rule);
    }
  }

  /** Takes an unknown's value away, for this reason, until it is relabelled. */
  public void spoil(Unknown unknown, String fault, Collection<Rule> users) {
    unknown.spoil(fault);
    users.forEach(this::touchHeads);
  }

  /** Changes how many of its atoms a count needs. */
  public void setLeast(CountAtom atom, int least) {
    if (atom.least() != least) {
      atom.setLeast(least);
      touch(atom);
    }
  }

  /**
   * The rules, in the order of adding except that a removal moves the last one into the gap. A
   * {@link CountAtom} is given as plain rules, in the place of its first.
   */
  public List<Rule> rules() {
    if (countingRules == 0) {
      return Collections.unmodifiableList(rules);
    }
    List<Rule> plain = new PagedList<>();
    Set<Atom> counts = new HashSet<>();
    for (Rule rule : rules) {
      if (!(rule.heads()[0] instanceof CountAtom count)) {
        plain.add(rule);
      } else if (counts.add(count)) {
        count.plainRules().forEach(plain::add);
      }
    }
    return Collections.unmodifiableList(plain);
  }

  /** The evidence, in an order like that of the {@link #rules()}. */
  public Collection<Observation> observations() {
    return Collections.unmodifiableList(observations);
  }

  /** Whether any conclusion may be out of date. */
  public boolean hasChanges() {
    return !changed.isEmpty();
  }

  /** Marks the atom's component as out of date. */
  public void touch(Atom atom) {
    atom.revised = true;
    if (!atom.changed) {
      atom.changed = true;
      changed.add(atom);
    }
  }

  /** The atoms that {@link #takeChanges} would give. */
  public List<Atom> changes() {
    return Collections.unmodifiableList(changed);
  }

  /** The atoms touched since the last call. */
  public List<Atom> takeChanges() {
    List<Atom> taken = changed;
    changed = new PagedList<>();
    for (Atom atom : taken) {
      atom.changed = false;
    }
    return taken;
  }

  /**
   * The rules of {@link Atom#watch watched} atoms that have come, gone or changed since the last
   * call. With them, an atom that has very many rules need not be read whole.
   */
  public List<Rule> takeWatchedRules() {
    if (watchedRules.isEmpty()) {
      return List.of();
    }
    List<Rule> taken = watchedRules;
    watchedRules = new ArrayList<>(0);
    return taken;
  }

  private void note(Rule rule) {
    for (Atom head : rule.heads()) {
      if (head.watched) {
        watchedRules.add(rule);
      }
    }
  }

  private void touchHeads(Rule rule) {
    note(rule);
    for (Atom head : rule.heads()) {
      touch(head);
    }
  }

  /** No walk passes through a settled atom, so its users are touched when it comes to be one. */
  private void touchHead(Atom head, boolean wasSettled, boolean wasDefined) {
    touch(head);
    if (head.isSettled() && (!wasSettled || wasDefined != head.isDefined())) {
      for (int i = 0; i < head.mentionCount(); i++) {
        if (head.mention(i).isInProgram()) {
          touchHeads(head.mention(i));
        }
      }
    }
  }
}
