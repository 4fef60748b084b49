package io.credence.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Rules match what a JSON file holds inside its facts, and facts that have no fields. */
class InnerValuesTest {
  private static final String RULES =
      """
      import java.util.*;
      global List<String> countries;
      global List accounts;
      global Set codes;
      global Map limits;
      declare Vehicle id : int end
      declare Truck extends Vehicle axles : int end
      declare Fleet plain : List  typed : List<Vehicle>  first : Vehicle end
      declare Pay account : long  code : short  amount : double  country : String end
      uncertain Seen( what : String )
      uncertain rule "1" when Pay( account memberOf accounts, amount memberOf accounts ) then Seen( "list" ) end
      uncertain rule "2" when Pay( account memberOf codes, code memberOf codes ) then Seen( "set" ) end
      uncertain rule "3" when Pay( country memberOf countries ) Pay( limits.get( account ) != null ) then Seen( "key" ) end
      uncertain rule "4" when Fleet( $v : plain ) Truck( axles > 2 ) from $v then Seen( "plain" ) end
      uncertain rule "5" when Fleet( $v : typed ) Truck( axles > 2 ) from $v then Seen( "typed" ) end
      uncertain rule "6" when Fleet( first#Truck.axles > 2 ) then Seen( "wrapped" ) end
      uncertain rule "7" when Map( this["total"] > 100 ) then Seen( "map" ) end
      uncertain rule "8" when String( this == "go" ) then Seen( "string" ) end
      uncertain rule "9" when Long( this == 7 ) from accounts then Seen( "long" ) end
      uncertain rule "11" when Pay( $a : amount ) Double( this < 0 ) from $a * 2 then Seen( "negative" ) end
      uncertain rule "12" when Fleet( $f : first ) Vehicle( id < 0 ) from $f then Seen( "negative" ) end
      uncertain rule "10" when Pay( code memberOf accounts ) then Seen( "wrong" ) end
      """;

  @TempDir Path folder;

  @Test
  void numbersObjectsMapsAndStringsAllMatch() throws IOException {
    Cli run =
        run(
            """
        {"globals": {"countries": ["XA"], "accounts": [7, 20], "codes": [7, 3], "limits": {"7": 1}},
         "Pay": [{"account": 7, "code": 3, "amount": 20, "country": "XA"}],
         "Fleet": [{"plain": [{"id": 1, "axles": 3}], "typed": [{"@type": "Truck", "id": 2, "axles": 3}],
                    "first": {"Truck": {"id": 3, "axles": 3}}}],
         "Map": [{"total": 150}], "String": ["go"]}
        """);
    assertThat(run.err()).isEmpty();
    assertThat(run.json().get("conclusions").findValuesAsText("atom"))
        .map(atom -> atom.replaceAll("Seen|\\W", ""))
        .containsExactlyInAnyOrder(
            "list", "set", "key", "plain", "typed", "wrapped", "map", "string", "long");
  }

  @Test
  void objectThatNoPatternCanMatchHasItsCauseNamed() throws IOException {
    assertThat(
            run("{\"Fleet\": [{\"plain\": [{\"axels\": 3}], \"typed\": [{\"id\": 1, \"axles\": 3}]}]}")
                .err())
        .contains(
            "Fleet.plain: nothing gives this object a type",
            "Name it in a member, as in \"@type\": \"Truck\"");
  }

  private Cli run(String facts) throws IOException {
    return Cli.run(
        "run",
        Files.writeString(folder.resolve("r.udrl"), RULES),
        Files.writeString(folder.resolve("f.json"), facts),
        "--format=json");
  }
}
