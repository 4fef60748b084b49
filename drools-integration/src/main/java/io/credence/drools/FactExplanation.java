package io.credence.drools;

import io.credence.aproblog.Explanation;
import io.credence.aproblog.Place;
import io.credence.drools.spi.fact.FactText;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Why a fact is in a session, or why it is not. Immutable; {@link #toString()} is for people.
 *
 * @param fact the fact, with {@code _} for a field that may have any value
 * @param present whether the session holds it. A conclusion with the probability 0 is absent.
 * @param conclusion the explanation of its probability, if some uncertain rule's match gives it one
 * @param insertedBy the matches of ordinary rules that it is present for
 * @param whyNot why it is absent: a reason for each rule that could have given it, and for each
 *     thing that rules it out
 * @param notes one sentence for each thing that could not be seen, or was left out
 */
public record FactExplanation(
    String fact,
    boolean present,
    Optional<Explanation> conclusion,
    List<Insertion> insertedBy,
    List<Reason> whyNot,
    List<String> notes) {
  /** Copies the lists. */
  public FactExplanation {
    insertedBy = List.copyOf(insertedBy);
    whyNot = List.copyOf(whyNot);
    notes = List.copyOf(notes);
  }

  /**
   * A match of an ordinary rule that inserts the fact.
   *
   * @param rule the rule's name
   * @param place where it begins
   * @param recorded true if this match is known to have inserted the fact. Otherwise the match
   *     holds now and inserts such a fact, but nothing recorded where this one came from.
   * @param facts all the facts that it matched
   * @param conclusions the explanations of the conclusions among them
   */
  public record Insertion(
      String rule,
      Place place,
      boolean recorded,
      List<String> facts,
      List<Explanation> conclusions) {
    /** Copies the lists. */
    public Insertion {
      facts = List.copyOf(facts);
      conclusions = List.copyOf(conclusions);
    }
  }

  /** The kinds of reason for which a fact is absent. */
  public enum Kind {
    /** Nothing meets one of the rule's conditions, given those before it. */
    NO_MATCH,
    /** What the rule observed rules the fact out. */
    EVIDENCE,
    /** The rule prevents the fact for certain. */
    PREVENTED,
    /** The rule matches, but its label gives the fact no chance. */
    ZERO_CHANCE,
    /** The rule is not enabled. */
    DISABLED,
    /** The rule's conditions are met, so the cause lies elsewhere. */
    MATCHED,
    /** A condition or the consequence cannot be looked into. */
    OPAQUE
  }

  /**
   * One rule's part in a fact's absence. A rule with {@code or} has one for each branch.
   *
   * @param rule the rule's name
   * @param kind what kind of reason it is
   * @param place where {@code failed} stands, or else the rule
   * @param failed the constraint that the nearest fact failed; with no such fact, the whole
   *     condition; for other kinds than {@link Kind#NO_MATCH}, a few words
   * @param nearest the fact that came nearest, or that stands in the way of a {@code not}; or empty
   * @param values the values of the fields and variables in {@code failed}, by their text
   * @param message all of that in a sentence
   * @param because why the facts are absent that the condition asks for, if rules could give them
   */
  public record Reason(
      String rule,
      Kind kind,
      Place place,
      String failed,
      String nearest,
      Map<String, String> values,
      String message,
      List<FactExplanation> because) {
    /** Copies the collections. */
    public Reason {
      values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
      because = List.copyOf(because);
    }
  }

  /** The explanation in lines of text, with each further reason indented under its own. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    write(text, "");
    return text.toString().stripTrailing();
  }

  private void write(StringBuilder text, String indent) {
    String state = present ? " is in the session." : " is not in the session.";
    line(text, indent, present && conclusion.isPresent() ? chance(conclusion.get()) : fact + state);
    for (Insertion insertion : insertedBy) {
      String facts = insertion.facts.isEmpty() ? "" : " on " + String.join(", ", insertion.facts);
      line(text, indent + "  ", title(insertion.rule, insertion.place));
      line(
          text,
          indent + "    ",
          (insertion.recorded ? "Inserted it" : "Inserts such a fact, and matches") + facts + ".");
      insertion.conclusions.forEach(each -> line(text, indent + "    ", chance(each)));
    }
    for (Reason reason : whyNot) {
      line(text, indent + "  ", title(reason.rule, reason.place));
      line(text, indent + "    ", reason.message);
      reason.because.forEach(further -> further.write(text, indent + "    "));
    }
    notes.forEach(note -> line(text, indent + "  ", note));
  }

  private static String title(String rule, Place place) {
    return FactText.quote(rule) + " (" + place + ")";
  }

  private static String chance(Explanation explanation) {
    return String.format(
        Locale.ROOT,
        "%s has the probability %.3g.",
        explanation.atom(),
        explanation.estimate().mean());
  }

  private static void line(StringBuilder text, String indent, String line) {
    text.append(indent).append(line.replaceAll("\\p{Cntrl}+", " ")).append('\n');
  }
}
