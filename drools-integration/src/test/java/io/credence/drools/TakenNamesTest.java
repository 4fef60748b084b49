package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.credence.drools.spi.fact.FactText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kie.api.definition.type.FactType;
import org.kie.api.runtime.KieSession;

/** Types may have the names of classes that Drools imports by itself. */
class TakenNamesTest {
  private static final RuleLoader LOADER =
      Credence.loader().withExecutableModel(Boolean.getBoolean("credence.test.executable"));

  @Test
  void declaredTypeIsTheUsersOwn() throws ReflectiveOperationException {
    KieSession session =
        LOADER
            .loadText(
                "names",
                """
        package acme;
        declare Process @role( event ) id : int @key end
        declare Rule id : int end
        declare Role id : int end
        declare Key id : int end
        uncertain Label( id : int )
        uncertain Error()
        rule "Start" when then
          insert( new Process( 1 ) ); insert( new Process( 2 ) ); insert( new acme.Rule( 1 ) ); insert( new Role( 1 ) );
        end
        uncertain rule "a" probability( 0.5 ) when Process( $i : id ) Rule( id == $i ) Role() then Label( $i ) end
        uncertain rule "b" probability( 0.5 ) when Label( id == 1 ) then Error() end
        """)
            .newKieSession();
    session.fireAllRules();
    assertThat(
            session.getObjects(UncertainFact.class::isInstance).stream()
                .map(
                    fact ->
                        FactText.atom((UncertainFact) fact)
                            + ((UncertainFact) fact).getProbability()))
        .containsExactlyInAnyOrder("Label(1)0.5", "Error()0.25");
    FactType keyed = session.getKieBase().getFactType("acme", "Process");
    assertThat(keyed.newInstance()).isEqualTo(keyed.newInstance());
    assertThat(session.getFactHandles(fact -> fact.getClass().getName().equals("acme.Process")))
        .allMatch(handle -> handle.getClass().getName().contains("Event"));
    session.dispose();
  }

  @ParameterizedTest
  @CsvSource({"Error, java.lang.Error", "Label, org.kie.api.definition.type.Label"})
  void undeclaredTypeIsSaidToMeanAnotherClass(String name, String owner) {
    assertThatThrownBy(
            () -> Credence.loadText("names", "rule a when %s( id > 1 ) then end".formatted(name)))
        .hasMessageContainingAll(name + " here means " + owner, "declare it or import it");
  }

  @Test
  void plainDrlIsToldWhatHasTheName() {
    assertThatThrownBy(
            () -> Credence.loadText("names.drl", "package acme;\ndeclare Process id : int end"))
        .hasMessageContaining(
            "takes this Process for java.lang.Process. Choose another name, or declare it in a .udrl file.");
  }
}
