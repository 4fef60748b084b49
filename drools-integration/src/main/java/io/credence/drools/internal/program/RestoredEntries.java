package io.credence.drools.internal.program;

import io.credence.drools.UncertainFact;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** The entries of a restored session's conclusions, which are there before any match is. */
public final class RestoredEntries {
  private final MatchedProgram matches;

  /** Those with objects in their fields, which no match is known to have lent them. */
  private final List<FactEntry> holding = new ArrayList<>();

  public RestoredEntries(MatchedProgram matches) {
    this.matches = matches;
  }

  /** The conclusion's entry. If an equal conclusion has that, it is one that no match finds. */
  public FactEntry add(UncertainFact conclusion) {
    FactEntry entry = FactEntry.of(matches.derivedAtomOf(conclusion));
    if (entry.conclusion != null) {
      entry = new FactEntry(conclusion, entry.hash, entry.baseRate());
      matches.touch(entry);
    }
    entry.conclusion = conclusion;
    if (!HeldObjects.in(conclusion).isEmpty()) {
      holding.add(entry);
    }
    return entry;
  }

  /** Whether a match that derives or observes the fact has one of these objects. */
  public boolean matchesAny(FactEntry entry, Set<Object> objects) {
    return !objects.isEmpty()
        && matches.groundingsOf(entry).stream()
            .anyMatch(each -> each.match.getObjects().stream().anyMatch(objects::contains));
  }

  /** Follows the changes to objects since then, which the loss of a match would have shown. */
  public void followChanges() {
    holding.forEach(entry -> matches.objects.catchUp(List.of(entry.twin)));
  }

  /**
   * Once all matches are back, has each entry whose objects none of them lends take a head's, or it
   * would miss their changes. That is news to ordinary rules unless the old ones were mere copies.
   *
   * @return false if there was nothing to do
   */
  public boolean replaceUnlent(Predicate<Object> isInSession) {
    boolean any = false;
    for (FactEntry entry : holding) {
      List<Object> own = HeldObjects.in(entry.twin);
      if (matches.groundingsOf(entry).stream()
          .flatMap(grounding -> grounding.heads().stream())
          .noneMatch(head -> Refiling.sameObjects(entry.twin, head))) {
        boolean news = own.stream().anyMatch(isInSession);
        entry.schedule(news ? Chore.REPLACE_DEPARTED : Chore.REPLACE_QUIETLY);
        matches.touch(entry);
        any = true;
      }
    }
    return any;
  }
}
