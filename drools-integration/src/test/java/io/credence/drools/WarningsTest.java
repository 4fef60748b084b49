package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.drools.spi.source.RuleWarning;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What builds but is probably a mistake is warned of at its place, which ^ marks. */
class WarningsTest {
  private static final String BEFORE =
      """
      import io.credence.drools.depot.*;
      uncertain Alarm( on : boolean ) uncertain fact Alarm( true ) probability( 0.5 )
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '§',
      quoteCharacter = '`',
      textBlock =
          """
          uncertain rule r when Alarm( ^true ) then Hot( 1 ) end § Alarm( on == true )
          uncertain rule r when not Alarm( ^false ) then Hot( 1 ) end § Alarm( on == false )
          uncertain rule r when Alarm( $b : on ) Alarm( ^$b ) then Hot( 1 ) end § Alarm( on == $b )
          rule r when Alarm( ^true ) then end § Alarm( on == true )
          uncertain rule r beta( 2, 5 ) when $a : Mark() ^$b : Mark( this != $a ) then Hot( 1 ) end § each pair twice
          uncertain rule r beta( 2, 5 ) when $a : Link( target > 1 ) ^Link( $a != this && source == $a.getSource(), target > 1 ) then Hot( $a.source ) end § id > $a.id
          uncertain rule r beta( 2, 5 ) when Link( $s : source, $t : target ) ^Link( source == $s, target != $t ) then Hot( $s ) end § each pair twice
          uncertain rule r ^@probability( 0.8 ) then Hot( 1 ) end § such as probability( 0.8 )
          uncertain rule r ^@Beta( 2, 3 ) then Hot( 1 ) end § such as beta( 2, 3 )
          uncertain rule r ^@confidence( 0.8 ) then Hot( 1 ) end § so this rule is certain
          rule r ^@probability( 0.8 ) when then end § in an "uncertain rule"
          uncertain label L observed 0 of 9 uncertain Rare() base rate 0.01 uncertain fact Rare() label ^L § add "base rate 0.01"
          uncertain label L observed 0 of 9 uncertain fact Risky( null ) label ^L § add "base rate 0.1"
          uncertain Rare() base rate 0.00001 uncertain fact Rare() ^observed 0 of 1000 § beta( 0.00002, 1002 ), which claims that the probability is almost surely next to 0
          uncertain label L ^observed 50 of 50 base rate 0.999 uncertain fact Hot( 1 ) label L § beta( M + N - K, 1 + K )
          uncertain fact Hot( 1 ) ^beta( 0.01, 0.01 ) § next to 0 or 1
          uncertain ^Rain() base rate 0.1 § uncertain fact Rain() probability( 0.1 )
          uncertain ^Rain( n : int ) rule r when Rain() then end § no rule derives Rain
          uncertain ^Rain() evidence rule r then Rain() end § no rule derives Rain
          ^uncertain fact Alarm( true ) observed 1 of 2 § is stated at rules.udrl:2:33 too
          uncertain fact Hot( 1 ) beta( 1, 1 ) ^uncertain fact Hot( 2 - 1 ) beta( 1, 1 ) § separate causes
          uncertain rule r then one of Hot( 1 ) weight ^0.34 Hot( 2 ) weight 0.67 end § "probability 0.34"
          uncertain rule r when accumulate( ^Hazard(); $n : count( 1 ) ) Leak() then Hot( 1 ) end § the uncertain type Leak
          uncertain rule r probability( java.util.List.of( $n ^/ 2 ).get( 0 ) ) when Mark( $n : n ) then Hot( 1 ) end § (double) ( a / b )
          """)
  void aTrapIsWarnedOfAtItsPlace(String rules, String remedy) {
    assertThat(warnings(rules.replace("^", "")))
        .singleElement()
        .asString()
        .startsWith("rules.udrl:3:" + (rules.indexOf('^') + 1) + ": warning: ")
        .contains(remedy);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "uncertain rule r when Alarm( on ) Alarm( on == true ) Alarm( true; ) then Hot( 1 ) end",
        "uncertain rule r @author( me ) @confidence( high ) beta( 1, 1 ) then Hot( 1 ) end",
        "uncertain fact Alarm( false ) probability( 0.5 ) uncertain Unused()",
        "uncertain Rain() rule r when not Rain() then insert( Uncertain.of( new Rain(), 0.5 ) ); end",
        "uncertain Sky() declare Rain extends Sky end uncertain fact Rain() beta( 1, 1 ) rule r when Sky() then end",
        "uncertain rule r then one of Hot( 1 ) weight 1 Hot( 2 ) weight 0.5 end",
        "uncertain rule r when Wet() then Hot( 1 ) end",
        "uncertain Rare() base rate 0.00001 uncertain fact Rare() observed 1 of 1000",
        "uncertain Rare() base rate 0.00001 uncertain fact Rare() beta( 1, 101000 )",
        "uncertain rule r when $a : Mark() Mark( this != $a ) then Hot( 1 ) end",
        "uncertain rule r beta( 2, 5 ) when $a : Mark() Mark( this != $a ) then Hot( $a.n ) end",
        "uncertain rule r beta( 2, 5 ) when $a : Mark() Mark( this != $a, n > $a.n ) then Hot( 1 ) end",
        "uncertain rule r beta( 2, 5 ) when $a : Mark( n == 1 ) Mark( this != $a, n == 2 ) then Hot( 1 ) end",
        "uncertain rule r beta( 2, 5 ) when $a : Link() Link( this != $a, source == $a.target ) then Hot( 1 ) end",
        "uncertain label L observed 0 of 9 base rate 0.5 uncertain fact Risky( null ) label L",
        "rule r salience probability when Alarm( probability : probability ) then end"
      })
  void soundRulesGiveNoWarning(String rules) {
    assertThat(warnings(rules)).isEmpty();
  }

  @Test
  void loadingLogsEachWarningAndStillBuilds() {
    String text = "uncertain Rain()\nuncertain rule r @probability( 0.8 ) then Rain() end";

    assertThat(
            Rules.logOf(
                () ->
                    Rules.assertProbability(Rules.run(Credence.loadText("a", text)), "Rain()", 1)))
        .contains("WARN io.credence.drools - a.udrl:2:18: @probability is an annotation");
  }

  private static List<RuleWarning> warnings(String rules) {
    return Rules.translate(Rules.FIRST_ORDER, BEFORE + rules).get(0).warnings();
  }
}
