package io.credence.drools.internal.translate.parse;

import io.credence.beta.Opinion;
import io.credence.drools.internal.encoding.LabelForm;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A statement that the rule language adds to DRL, from its first token to its last. */
public sealed interface Construct {
  Token first();

  Token last();

  /**
   * {@code uncertain Fraud( payment : int ) base rate 0.01}.
   *
   * @param fields each field's type, in order
   */
  record UncertainType(
      Token first,
      Token last,
      Token name,
      Map<Token, List<Token>> fields,
      @Nullable Double baseRate)
      implements Construct {}

  /** {@code uncertain label Fails observed 2 of 10 base rate 0.1}. */
  record NamedLabel(
      Token first, Token last, Token name, Label value, Use use, @Nullable Double givenRate)
      implements Construct {
    public double baseRate() {
      return givenRate == null ? Opinion.DEFAULT_BASE_RATE : givenRate;
    }
  }

  /** {@code uncertain learned … end}: what learning found, and the labels themselves cannot say. */
  record Findings(Token first, Token last, List<Finding> rows) implements Construct {}

  /**
   * {@code "Faults" for ( "acme" ) beta( 2, 9 )}.
   *
   * @param group the keys as a session writes them; empty for the label itself
   */
  record Finding(Token name, String group, String value) {}

  /**
   * What follows a label.
   *
   * @param amount the expression after {@code for}, or nothing
   * @param keys those after {@code per}; null without it
   */
  record Use(List<Token> amount, @Nullable List<List<Token>> keys) {
    static final Use NONE = new Use(List.of(), null);

    /** This, with what it does not say taken from the other. */
    public Use orElse(Use other) {
      return new Use(amount.isEmpty() ? other.amount : amount, keys == null ? other.keys : keys);
    }

    /** All its expressions. */
    public List<List<Token>> expressions() {
      List<List<Token>> all = new ArrayList<>(keys == null ? List.of() : keys);
      all.add(amount);
      return all;
    }
  }

  /** The kinds of rule. An uncertain fact is a rule with no conditions, and a total has no head. */
  enum Kind {
    FACT,
    RULE,
    EVIDENCE,
    TOTAL
  }

  /** {@code per ( keys ) of amount}. There are no keys without {@code per}. */
  record Sum(List<List<Token>> keys, List<Token> amount) {}

  /** {@code Fraud( $p )}; {@code holds} is false after {@code not}. */
  record Head(List<Token> type, List<List<Token>> arguments, boolean holds) {
    public String typeName() {
      return Token.join(type).replace(" ", "");
    }

    /** For a head that has proved wrong: says so if it is a label in the wrong place. */
    public void refuseIfLabel(boolean ofFact) {
      if (type.size() == 1) {
        refuseLabel(type.get(0), ofFact);
      }
    }

    static void refuseLabel(Token word, boolean ofFact) {
      if (ConstructParser.beginsLabel(word)) {
        throw word.error(
            ofFact
                ? "a fact's label comes after it. Write: uncertain fact Rain() probability( 0.8 )."
                : "a rule's label comes before \"when\". Move it there, as in: rule \"name\" %s ... when ... then ... end."
                    .formatted(word.text()));
      }
    }
  }

  /** A label, a likelihood, or the weights or probabilities of a choice. */
  record Label(LabelForm form, Token first, Token last, List<List<Token>> arguments) {}

  /**
   * What stands between a rule's name and its conditions, apart from the label.
   *
   * @param parent the name of the rule that this one extends
   * @param kept the annotations and then the attributes that are passed on to Drools
   * @param enabled the expression of an {@code enabled} attribute that is not a constant
   * @param use what follows the label
   */
  record Header(@Nullable Token parent, List<List<Token>> kept, List<Token> enabled, Use use) {
    static final Header NONE = new Header(null, List.of(), List.of(), Use.NONE);
  }

  /**
   * An uncertain fact, an uncertain rule, an evidence rule or a total.
   *
   * @param labelName the name after {@code label}, which stands in place of a label; or nothing
   * @param keys those of {@code one per}; null for any other rule
   * @param sum what each match of a total adds; null for any other rule
   */
  record Rule(
      Kind kind,
      Token first,
      Token last,
      Token name,
      Header header,
      @Nullable Label label,
      List<Token> labelName,
      Token when,
      Condition conditions,
      Token then,
      List<Head> heads,
      @Nullable List<List<Token>> keys,
      @Nullable Sum sum)
      implements Construct {

    /** How a message refers to this rule. */
    public String title() {
      return kind == Kind.FACT
          ? "uncertain fact " + name.unquoted()
          : (kind == Kind.TOTAL ? "total " : "rule ") + name.shown();
    }
  }
}
