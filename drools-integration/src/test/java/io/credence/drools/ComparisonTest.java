package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.kie.api.runtime.KieSession;

class ComparisonTest {
  private static final String RULES =
      """
      declare Review word : String %s end
      uncertain Odd( word : String )
      uncertain rule "Any" observed %s when $w : String( length < %s ) then Odd( $w ) end
      rule "Review" when Odd( $w : word ) then Review review = new Review(); review.setWord( $w ); insert( review ); end
      """;

  @Test
  void conclusionMovesIfItComesOrOnlyItsSpreadDiffersAndANewFieldIsNoChange() {
    KieSession before = session(RULES.formatted("", "3 of 8", 2));
    KieSession after = session(RULES.formatted("urgent : boolean", "39 of 98", 3));
    Comparison found = Credence.compare(before, after);
    assertThat(found.conclusions())
        .extracting(Comparison.Shift::atom)
        .containsExactly("Odd(\"bb\")", "Odd(\"a\")");
    assertThat(found.conclusions().get(0).before()).isEmpty();
    assertThat(found.conclusions().get(0).change()).isCloseTo(0.4, within(1e-12));
    assertThat(found.conclusions().get(1).change()).isCloseTo(0, within(1e-12));
    assertThat(found.came()).containsExactly("Review(\"bb\",false)");
    assertThat(found.gone()).isEmpty();
    assertThat(Credence.compare(before, before).conclusions()).isEmpty();
    before.dispose();
    after.dispose();
  }

  private static KieSession session(String rules) {
    KieSession session =
        Credence.loader()
            .withExecutableModel(Boolean.getBoolean("credence.test.executable"))
            .loadText("words", rules)
            .newKieSession();
    session.insert("a");
    session.insert("bb");
    return session;
  }
}
