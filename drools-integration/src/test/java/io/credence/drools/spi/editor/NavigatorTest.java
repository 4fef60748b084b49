package io.credence.drools.spi.editor;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.aproblog.Place;
import io.credence.drools.spi.source.Source;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** In each text, {@code |} is the cursor. */
class NavigatorTest {
  private static final String SHARED =
      """
      import io.credence.drools.shop.Sensor;
      declare Loan
          id : int
          holder : Person
      end
      declare Person name : String end
      uncertain Default( loan : int ) base rate 0.1
      uncertain label Slips observed 0 of 8
      """;

  private static Navigator navigator(String text) {
    return new Navigator(
        new EditedFile(new Source("a.udrl", text.replace("|", ""))),
        List.of(new EditedFile(new Source("shared.udrl", SHARED))),
        NavigatorTest.class.getClassLoader());
  }

  private static List<String> proposals(String text) {
    return navigator(text).complete(text.indexOf('|')).stream()
        .map(Navigator.Proposal::text)
        .toList();
  }

  private static String definition(String text) {
    return navigator(text).definition(text.indexOf('|')).map(Place::toString).orElse("none");
  }

  private static String words(String label) {
    String text = "uncertain Rain()\nuncertain rule r %s when then Rain() end".formatted(label);
    return hover(text);
  }

  private static String hover(String text) {
    return String.join(" ", navigator(text).describe(text.indexOf('|')).orElseThrow().paragraphs());
  }

  @Test
  void eachPartOfAHalfWrittenRuleGetsWhatFitsThere() {
    assertThat(proposals("unc|"))
        .contains("uncertain rule", "total", "declare")
        .doesNotContain("when");
    assertThat(proposals("uncertain |")).containsExactly("rule", "fact", "label");
    assertThat(proposals("uncertain rule \"a\" |")).contains("observed", "odds", "label", "when");
    assertThat(proposals("uncertain rule \"a\" observed 3 |")).containsExactly("of", "in");
    assertThat(proposals("uncertain rule \"a\" odds( 2 |")).containsExactly("to");
    assertThat(proposals("uncertain rule \"a\" odds( 2 ) |"))
        .contains("for", "per")
        .doesNotContain("odds");
    assertThat(proposals("uncertain rule \"a\" label S|")).containsExactly("Slips");
    assertThat(proposals("total \"Loss\" |")).containsExactly("per", "of", "when");
    assertThat(proposals("uncertain rule \"a\" when |"))
        .contains("Loan", "Default", "Sensor", "at least");
    assertThat(proposals("uncertain rule \"a\" when Loan( $i : id, |"))
        .containsExactly("id", "holder", "$i");
    assertThat(proposals("uncertain rule \"a\" when Loan( holder.|")).containsExactly("name");
    assertThat(proposals("uncertain rule \"a\" when $l : Loan() then Default( $l.|"))
        .containsExactly("id", "holder");
    assertThat(proposals("uncertain rule \"a\" when Loan() then |"))
        .contains("Default")
        .doesNotContain("Loan");
    assertThat(proposals("rule \"a\" when then end\n|")).contains("uncertain rule");
    assertThat(proposals("rule \"a |")).isEmpty();
    assertThat(proposals("// unc|")).isEmpty();
  }

  @Test
  void onlyOrdinaryRulesAreOfferedAConclusionsProperties() {
    assertThat(proposals("rule a when Default( |"))
        .contains("loan", "probability", "upper", "exact");
    assertThat(proposals("uncertain rule a when Default( |")).containsExactly("loan");
  }

  @Test
  void declarationsAroundABrokenStatementStillCount() {
    assertThat(
            proposals(
                "uncertain Early()\nrule \"open\nuncertain rule a when Loan( id > ) then |\nuncertain Late()\nunc"))
        .contains("Early", "Late");
  }

  @Test
  void definitionIsFoundInWhicheverFileHasIt() {
    assertThat(definition("rule a when Lo|an() then end")).isEqualTo("shared.udrl:2:9");
    assertThat(definition("rule a when Loan( hol|der == null")).isEqualTo("shared.udrl:4:5");
    assertThat(definition("rule a when $l : Loan() eval( $l.holder.na|me"))
        .isEqualTo("shared.udrl:6:16");
    assertThat(definition("uncertain fact Default( 1 ) label Sl|ips"))
        .isEqualTo("shared.udrl:8:17");
    assertThat(
            definition(
                "uncertain rule a probability( $|p )\nwhen Loan( $p : id ) then Default( 1 ) end"))
        .isEqualTo("a.udrl:2:12");
    assertThat(definition("rule \"a\" when then end\nrule b extends \"|a\" when then end"))
        .isEqualTo("a.udrl:1:6");
    assertThat(definition("rule a when Sen|sor() then end"))
        .isEqualTo("io/credence/drools/shop/Sensor.java");
    assertThat(definition("rule a when Noth|ing() then end")).isEqualTo("none");
  }

  /** Beta(1, 9) has the quantiles 1 − (1 − q)^(1/9), and Gamma(1, 1) has −ln(1 − q). */
  @Test
  void hoverGivesALabelsProbabilityAndInterval() {
    String tenth = "about 0.1. There is a 90% chance that it lies between 0.00568 and 0.283.";
    assertThat(words("obser|ved 0 of 8")).isEqualTo("The probability is " + tenth);
    assertThat(words("label Sl|ips")).contains(tenth, "shares this unknown");
    assertThat(hover("uncertain fact Default( 1 ) observed |0 of 8")).contains("about 0.02.");
    assertThat(words("probability( |0.99999 )")).contains("0.99999, and is known exactly");
    assertThat(words("odds( 2 |to 8 ) for 3")).contains("unit of 3", "about 4.", "between 2 and 8");
    assertThat(words("observed 0.5 |in 100 for 100"))
        .contains("about 0.01 ", "0.000513 and 0.03.", "about 0.5, and between 0.05 and 0.95");
    assertThat(words("observed |$k of 8 per ( $k )"))
        .contains("computed for each match", "each value of $k");
    assertThat(words("observed |9 of 8")).startsWith("This label has no value");
    assertThat(
            hover(
                "uncertain rule r when then one of Default( 1 ) wei|ght 1 Default( 2 ) weight 9 end"))
        .startsWith("Default(1) has the probability " + tenth);
  }

  @Test
  void noDamageToAFileMakesItThrow() {
    String whole =
        SHARED
            + """
            function int f( int x ) { return x; } global Integer g
            uncertain rule "a" odds( 2 to 8 ) for $i per ( $i ) /* c */
            when $l : Loan( $i : id, holder.name == 'x' ) not Default( loan == $i ) then Default( $l.id ) end
            evidence rule "b" likelihood( 0.5, 0.1 ) when then not Default( 1 ) end
            total "t" of $i when Default( $i : loan ) end
            rule "c" when Default() then insert( "x" ); end
            """;
    Random random = new Random(30);
    int answers = 0;
    for (int i = 0; i < 150; i++) {
      int cut = random.nextInt(whole.length());
      String text =
          whole.substring(0, cut)
              + whole.substring(Math.min(whole.length(), cut + (1 << random.nextInt(9))));
      Navigator navigator = navigator(text);
      for (int offset : List.of(cut, random.nextInt(text.length() + 1))) {
        answers += navigator.complete(offset).isEmpty() ? 0 : 1;
        navigator.definition(offset).ifPresent(place -> assertThat(place.file()).isNotEmpty());
        navigator
            .describe(offset)
            .ifPresent(said -> assertThat(offset).isBetween(said.start(), said.end()));
      }
    }
    assertThat(answers).isGreaterThan(150);
  }
}
