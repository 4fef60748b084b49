package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.replay.Replay;
import io.credence.drools.shop.Hot;
import io.credence.drools.shop.Link;
import io.credence.drools.shop.Mark;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** Records as an application takes them. The command's tests have the format and the replay. */
public class RecordTest {
  /** It has a number that it shows to nobody. */
  public static final class Card {
    private final String number;

    Card(String number) {
      this.number = number;
    }

    public int getUses() {
      return number.length();
    }
  }

  private static final KieBase BASE =
      Rules.load(
          """
          import io.credence.drools.Credence; import io.credence.drools.RecordTest.Card;
          global java.util.List records;
          uncertain Stolen( card : Card )
          uncertain rule "theft" observed 3 of $c.uses when $c : Card() then Stolen( $c ) end
          uncertain rule "any" when exists Stolen() then Hot( 1 ) end
          uncertain rule "bad" probability( $n ) when Mark( $n : n ) then Hot( 2 ) end
          rule "keep" when $f : Hot( n == 1 ) then records.add( Credence.record( drools.getKieRuntime(), $f ) ); end
          """);

  private final List<String> records = new ArrayList<>();

  @Test
  void aConsequenceRecordsWhatItSawAndNoPrivateField() throws Exception {
    KieSession session = BASE.newKieSession();
    session.setGlobal("records", records);
    session.insert(new Card("41111111"));
    session.fireAllRules();
    session.insert(new Card("52222222"));
    session.fireAllRules();

    assertThat(records).hasSize(2);
    assertThat(records.get(1))
        .contains("\"rule\": \"theft\"")
        .doesNotContain("41111111", "52222222");
    assertThat(replay(records.get(0)).replayed().mean()).isCloseTo(0.4, within(1e-12));
    assertThat(replay(records.get(1)).replayed().mean()).isCloseTo(1 - 0.6 * 0.6, within(1e-12));
    assertThat(replay(records.get(1)).verdict()).isEqualTo(Replay.Verdict.IDENTICAL);
  }

  @Test
  void aWideCountIsRecordedAsOne() throws Exception {
    KieSession session =
        Rules.load(
                """
                uncertain rule "each" probability( 0.01 ) when Mark( $n : n ) then Wet( $n ) end
                uncertain rule "many" when at least 3 of Wet() then Hot( 1 ) end
                """)
            .newKieSession();
    for (int n = 0; n < 200; n++) {
      session.insert(new Mark(n));
    }
    session.fireAllRules();
    double fewer = Math.pow(0.99, 198) * (0.99 * 0.99 + 200 * 0.01 * 0.99 + 19_900 * 0.01 * 0.01);

    String record = Credence.record(session, new Hot(1));

    assertThat(record).containsOnlyOnce("\"atLeast\": 3");
    assertThat(replay(record).replayed().mean()).isCloseTo(1 - fewer, within(1e-12));
    assertThat(replay(record).verdict()).isEqualTo(Replay.Verdict.IDENTICAL);
  }

  @Test
  void whatHasNoAnswerHasNoRecord() {
    KieSession session = Rules.run(BASE, new Mark(3));

    assertThatThrownBy(() -> Credence.record(session, new Hot(2)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("bad label");
    assertThatThrownBy(() -> Credence.record(session, new Hot(7)))
        .hasMessageContaining("no rule derives Hot(7)");
  }

  @Test
  void anApproximateConclusionIsRecordedAsSuchAndAgrees() throws Exception {
    KieSession session =
        Rules.load(
                Settings.defaults().withBudget(20).withApproximate(true),
                """
                uncertain fact Hot( 0 ) observed 5 of 9
                uncertain rule "spreads" observed 2 of 7 when $l : Link() Hot( n == $l.source ) then Hot( $l.target ) end
                """)
            .newKieSession();
    for (int link = 0; link < 36; link++) {
      session.insert(new Link(link / 6, link % 6));
    }
    session.fireAllRules();

    Replay replay = replay(Credence.record(session, new Hot(5)));

    assertThat(replay.session().exact()).isFalse();
    assertThat(replay.session().mean()).isEqualTo(Rules.probability(session, "Hot(5)"));
    assertThat(replay.replayed()).isEqualTo(replay.recorded());
    assertThat(replay.verdict().agrees()).isTrue();
  }

  private static Replay replay(String record) throws Exception {
    return Replay.of(new ObjectMapper().readValue(record, Object.class), Place.of("record"));
  }
}
