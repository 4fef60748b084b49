package io.credence.drools.internal.program;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.drools.UncertainFact;
import io.credence.drools.spi.fact.FactShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Follows the mutable objects in the fields of uncertain facts, such as a customer or a list.
 *
 * <p>A fact borrows them from the first head that derives it, and other heads may hold equal ones.
 * When an object changes, facts that were equal part, and others become one. When the match that
 * lent it goes, nothing would tell of a later change, so the fact takes another head's.
 */
public final class Refiling {
  /** Rules that copy a field in a loop would otherwise pass copies round for ever. */
  private static final int MOST_HANDOVERS = 4;

  private final HeldObjects held = new HeldObjects();
  private final FactTable table;
  private final MatchedProgram matches;

  /** The objects that matches have let go of since the last publication. */
  private @Nullable Set<Object> spent;

  /** How often each fact has taken new objects since then. */
  private final Map<FactEntry, Integer> handovers = new HashMap<>(0);

  Refiling(FactTable table, MatchedProgram matches) {
    this.table = table;
    this.matches = matches;
  }

  /** False if no uncertain fact has the object in a field. Safe on any thread. */
  public boolean mayHold(Object object) {
    return held.mayHold(object);
  }

  public boolean holds(Object object) {
    return held.holds(object);
  }

  void hold(FactEntry entry) {
    held.hold(entry.twin, entry);
  }

  void release(FactEntry entry) {
    held.release(entry.twin, entry);
  }

  /** Whether one of the entry's objects has changed, and no match has told of it yet. */
  public boolean hasDrifted(FactEntry entry) {
    return HeldObjects.in(entry.twin).stream().anyMatch(held::hasDrifted);
  }

  /** Follows any change in the objects of these heads; false if they have none. */
  boolean catchUp(List<UncertainFact> heads) {
    boolean holding = false;
    for (int i = 0; i < heads.size(); i++) {
      for (Object object : HeldObjects.in(heads.get(i))) {
        holding = true;
        if (held.hasDrifted(object)) {
          objectChanged(object);
        }
      }
    }
    return holding;
  }

  /**
   * Records the heads that the match has now, which are none if it is lost or they hold nothing.
   */
  void keepHeads(MatchGrounding grounding, List<UncertainFact> heads) {
    List<UncertainFact> old = grounding.heads();
    if (old.isEmpty() && heads.isEmpty()) {
      return;
    }
    catchUp(old);
    for (UncertainFact lent : old) {
      table.findAll(lent).forEach(entry -> letGo(entry, old, heads));
    }
    old.forEach(head -> held.release(head, grounding));
    grounding.setHeads(List.copyOf(heads));
    heads.forEach(head -> held.hold(head, grounding));
  }

  /**
   * Has the entry replace what it borrowed from a match's old heads, unless the new ones hold it.
   */
  private void letGo(FactEntry entry, List<UncertainFact> old, List<UncertainFact> heads) {
    entry.schedule(Chore.COMPARE_HEADS);
    matches.touch(entry);
    for (Object object : HeldObjects.in(entry.twin)) {
      if (isAmong(object, old) && !isAmong(object, heads)) {
        spent().add(object);
        boolean remade = heads.stream().anyMatch(head -> isEqual(head, entry));
        entry.schedule(remade ? Chore.REPLACE_QUIETLY : Chore.REPLACE_DEPARTED);
      }
    }
  }

  /** Notes that a head has been found equal to the entry, which may be waiting for its objects. */
  void offer(FactEntry entry, UncertainFact head) {
    if (isWaiting(entry) && !sameObjects(head, entry.twin)) {
      matches.touch(entry);
    }
  }

  /** Files anew the facts that hold a changed object, parting and merging them as need be. */
  public void objectChanged(Object object) {
    boolean drifted = held.hasDrifted(object);
    List<FactEntry> holding = new ArrayList<>();
    Set<MatchGrounding> affected = new LinkedHashSet<>();
    for (Object holder : held.holdersOf(object)) {
      if (holder instanceof FactEntry entry) {
        table.remove(entry);
        holding.add(entry);
      } else {
        affected.add((MatchGrounding) holder);
      }
    }
    for (FactEntry entry : holding) {
      table.refile(entry);
      entry.schedule(Chore.REFRESH_TWIN);
      if (drifted) {
        entry.schedule(Chore.REFRESH_CONCLUSION);
      }
      matches.touch(entry);
      affected.addAll(matches.groundingsOf(entry));
    }
    affected.forEach(matches::findHeadsAgain);
  }

  /** Notes that an object has left the session. */
  public void objectDeparted(Object object) {
    if (held.hasDrifted(object)) {
      objectChanged(object);
    }
    for (Object holder : held.holdersOf(object)) {
      if (holder instanceof FactEntry entry) {
        spent().add(object);
        entry.schedule(Chore.REPLACE_DEPARTED);
        matches.touch(entry);
      }
    }
  }

  /** Does the entry's chores about its objects, once the matches are all up to date. */
  public void reconcile(FactEntry entry) {
    if (entry.needs(Chore.COMPARE_HEADS)) {
      entry.done(Chore.COMPARE_HEADS);
      // A domain object can change and keep its hash.
      if (!matches.groundingsOf(entry).stream().allMatch(each -> hasEqualHead(each, entry))) {
        HeldObjects.in(entry.twin).forEach(this::objectChanged);
      }
    }
    if (isWaiting(entry) && handovers.getOrDefault(entry, 0) < MOST_HANDOVERS) {
      List<MatchGrounding> groundings = matches.groundingsOf(entry);
      groundings.stream()
          .flatMap(grounding -> grounding.heads().stream())
          .filter(head -> isEqual(head, entry) && isFresh(head, entry))
          .findFirst()
          .ifPresentOrElse(
              head -> takeObjects(entry, head), () -> groundings.forEach(this::recall));
    }
  }

  /** In a loop, a fact may get its own spent object back from one that has another source too. */
  private void recall(MatchGrounding grounding) {
    for (Atom atom : grounding.rule == null ? Rule.NO_ATOMS : grounding.rule.positive()) {
      FactEntry source = atom.isAuxiliary() ? null : FactEntry.of(atom);
      if (source != null
          && !isWaiting(source)
          && HeldObjects.in(source.twin).stream().anyMatch(this::isSpent)) {
        source.schedule(Chore.REPLACE_QUIETLY);
        matches.touch(source);
      }
    }
  }

  /** Notes that the conclusions are published. */
  public void rest() {
    spent = null;
    handovers.clear();
  }

  private void takeObjects(FactEntry entry, UncertainFact head) {
    FactShape shape = FactShape.of(head);
    release(entry);
    shape.copy(head, entry.twin);
    if (entry.conclusion != null) {
      shape.copy(head, entry.conclusion);
    }
    hold(entry);
    handovers.merge(entry, 1, Integer::sum);
    entry.schedule(Chore.REFRESH_TWIN);
    if (entry.needs(Chore.REPLACE_DEPARTED)) {
      entry.schedule(Chore.REFRESH_CONCLUSION);
    }
    entry.done(Chore.REPLACE_DEPARTED);
    entry.done(Chore.REPLACE_QUIETLY);
  }

  /** Whether the head has other objects than the entry, and none of those is spent. */
  private boolean isFresh(UncertainFact head, FactEntry entry) {
    List<UncertainFact> own = List.of(entry.twin);
    return !sameObjects(head, entry.twin)
        && HeldObjects.in(head).stream().noneMatch(o -> isSpent(o) && !isAmong(o, own));
  }

  /** An object that one match has let go of is still good if another has it at first hand. */
  private boolean isSpent(Object object) {
    return spent().contains(object)
        && held.holders(object).stream()
            .noneMatch(holder -> holder instanceof MatchGrounding match && isOrigin(match, object));
  }

  /** Whether the match cannot have the object from one of its uncertain conditions. */
  private static boolean isOrigin(MatchGrounding grounding, Object object) {
    return Arrays.stream(grounding.rule == null ? Rule.NO_ATOMS : grounding.rule.positive())
        .filter(atom -> !atom.isAuxiliary())
        .flatMap(atom -> HeldObjects.in(FactEntry.of(atom).twin).stream())
        .noneMatch(other -> Objects.deepEquals(other, object));
  }

  private Set<Object> spent() {
    if (spent == null) {
      spent = Collections.newSetFromMap(new IdentityHashMap<>());
    }
    return spent;
  }

  private static boolean isWaiting(FactEntry entry) {
    return entry.needs(Chore.REPLACE_DEPARTED) || entry.needs(Chore.REPLACE_QUIETLY);
  }

  private static boolean hasEqualHead(MatchGrounding grounding, FactEntry entry) {
    return grounding.heads().isEmpty()
        || grounding.heads().stream().anyMatch(head -> isEqual(head, entry));
  }

  private static boolean isEqual(UncertainFact head, FactEntry entry) {
    return FactShape.of(head).sameFields(head, entry.twin);
  }

  private static boolean isAmong(Object object, List<UncertainFact> heads) {
    return heads.stream().flatMap(head -> HeldObjects.in(head).stream()).anyMatch(o -> o == object);
  }

  static boolean sameObjects(UncertainFact one, UncertainFact other) {
    List<UncertainFact> others = List.of(other);
    return HeldObjects.in(one).stream().allMatch(object -> isAmong(object, others));
  }
}
