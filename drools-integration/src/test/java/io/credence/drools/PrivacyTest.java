package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.drools.shop.Mark;
import io.credence.drools.shop.Sensor;
import io.credence.drools.spi.fact.FactText;
import io.credence.drools.spi.session.SessionAtoms;
import io.credence.drools.spi.session.SessionProgram;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** What a class keeps to itself appears in no text. */
public class PrivacyTest {
  private static final String NUMBER = "4111222233334444";
  private static final String OTHER = "5500666677774444";

  private static final KieBase BASE =
      Rules.load(
          """
          import io.credence.drools.PrivacyTest.Card;
          import io.credence.drools.PrivacyTest.Blocked;
          uncertain Stolen( card : Card )
          uncertain rule "uses" observed $c.uses of 5 when $c : Card() then Stolen( $c ) end
          uncertain rule "senses" observed $s.hits of 5 when $s : Sensor() then Hot( $s.id ) end
          uncertain rule "blocks" probability( 0.5 ) when $s : String() then Blocked( $s ) end
          """);

  /** It has no getter for its number, and masks it. */
  public static final class Card {
    private final String number;
    private final int uses;

    Card(String number, int uses) {
      this.number = number;
      this.uses = uses;
    }

    public int getUses() {
      return uses;
    }

    @Override
    public String toString() {
      return "Card *" + number.substring(12);
    }
  }

  /** It has a getter for its number, and masks it all the same. */
  public static final class Blocked extends UncertainFact {
    private final String number;

    public Blocked(String number) {
      this.number = number;
    }

    public String getNumber() {
      return number;
    }

    @Override
    public String toString() {
      return "*" + number.substring(12);
    }
  }

  @Test
  void aMaskedCardIsShownByItsMaskEverywhere() {
    KieSession session = BASE.newKieSession();
    session.insert(new Card(NUMBER, 7));
    session.insert(new Card(OTHER, 2));
    session.insert(NUMBER);
    String log = Rules.logOf(() -> session.fireAllRules());
    InferenceProblem problem = Rules.facts(session, InferenceProblem.class).get(0);
    assertThat(List.of(log, problem.getMessage(), problem.getFacts().toString()))
        .allSatisfy(text -> assertThat(text).contains("Card *4444").doesNotContain("4111"));

    session.delete(session.getFactHandle(NUMBER));
    Rules.facts(session, Card.class).stream()
        .filter(card -> card.uses == 7)
        .forEach(card -> session.delete(session.getFactHandle(card)));
    session.fireAllRules();
    UncertainFact stolen = Rules.facts(session, UncertainFact.class).get(0);
    assertThat(List.of(Credence.export(session), SessionAtoms.explain(session, stolen).toString()))
        .allSatisfy(text -> assertThat(text).contains("Card *4444").doesNotContain("5500"));
  }

  @Test
  void factsThatPrintAlikeStayApart() {
    KieSession session = Rules.run(BASE, new Card(NUMBER, 1), new Card(OTHER, 4));

    assertThat(Rules.facts(session, UncertainFact.class))
        .map(fact -> Math.round(7 * fact.getProbability()))
        .containsExactlyInAnyOrder(2L, 5L);
    assertThat(Credence.export(session).lines().filter(line -> line.startsWith("query")).distinct())
        .hasSize(2);
  }

  @Test
  void anUncertainTypeMasksItselfAndIsStillFoundByItsFields() {
    KieSession session = Rules.run(BASE, NUMBER);

    assertThat(Rules.conclusions(session)).containsOnlyKeys("Blocked(*4444)");
    assertThat(Credence.export(session)).contains("'Blocked'(\"*4444\")");
    assertThat(new SessionAtoms(SessionProgram.of(session)).fact("Blocked(" + NUMBER + ")"))
        .isEqualTo(new Blocked(NUMBER));
  }

  @Test
  void theLogHoldsNoValueOfAFactWithNoTextOfItsOwn() {
    String log =
        Rules.logOf(
            () ->
                Rules.run(
                    BASE, new Sensor(31337, 90210, 5), Evidence.of(new Blocked(NUMBER), true)));

    assertThat(log)
        .contains("rules.udrl:5:1: BAD_LABEL in \"senses\" for Sensor.", "IMPOSSIBLE_EVIDENCE")
        .doesNotContain("31337", "90210", "4444");
  }

  @SuppressWarnings("unused")
  private static final class Account {
    public final int branch = 12;
    private final String pin = "737";
    private final String iban = "NL91ABNA0417164300";

    public String getIban() {
      return iban.substring(0, 4);
    }
  }

  private record Plain(int id, Mark mark) {}

  private record Token(String secret) {
    @Override
    public String toString() {
      return "a\ntoken";
    }
  }

  private record Broken(String secret) {
    @Override
    public String toString() {
      throw new IllegalStateException(secret);
    }
  }

  private static final class Late extends UncertainFact {
    public final int id = 3;

    @Override
    public String toString() {
      return "Late{id=" + id + "}";
    }
  }

  @Test
  void onlyWhatAClassExposesIsShown() {
    assertThat(FactText.of(List.of(new Account(), new Plain(1, new Mark(2)))))
        .isEqualTo("[Account(12,_,\"NL91\"),Plain(1,Mark(2))]");
    assertThat(FactText.of(List.of(new Token("x"), new Broken("x"), new Late())))
        .isEqualTo("[a token,Broken,Late(3)]");
  }
}
