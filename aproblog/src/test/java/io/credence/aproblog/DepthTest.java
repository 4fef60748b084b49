package io.credence.aproblog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each program runs on a small stack, on which any recursion over its depth would overflow. */
class DepthTest {
  private static final int DEEP = 20_000;
  private static final int SMALL_STACK = 256 * 1024;

  private static Results infer(Program program) throws InterruptedException, ExecutionException {
    FutureTask<Results> task =
        new FutureTask<>(() -> program.infer(Settings.defaults().withMethod(Method.PROBABILITY)));
    new Thread(null, task, "small stack", SMALL_STACK).start();
    return task.get();
  }

  private static double mean(String text) throws InterruptedException, ExecutionException {
    FutureTask<Program> parsing = new FutureTask<>(() -> Program.parse("a.pl", text));
    new Thread(null, parsing, "small stack", SMALL_STACK).start();
    return infer(parsing.get()).conclusions().get(0).estimate().mean();
  }

  private static String repeat(int count, String separator, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(separator));
  }

  @Test
  void listOfAHundredThousandItemsWorks() throws Exception {
    String text =
        """
        :- use_module(library(lists)).
        count([], 0).
        count([_|T], N) :- count(T, M), N is M + 1.
        0.5::q(L) :- list(L), count(L, 100000), reverse(L, R), sort(R, L),
            sum_list(L, 4999950000), member(X, L), X > 99998.
        query(q(_)).
        """;

    assertThat(mean(text + "list([" + repeat(100_000, ",", String::valueOf) + "])."))
        .isEqualTo(0.5);
  }

  @Test
  void longChainIsFollowedByEitherArgument() throws Exception {
    String text =
        """
        back(0).
        back(Y) :- next(X,Y), back(X).
        reach(X,Y) :- reach(X,Z), next(Z,Y).
        reach(X,Y) :- next(X,Y).
        0.5::q :- back(%d), reach(0,%<d).
        query(q).
        """
            .formatted(DEEP);

    assertThat(mean(text + repeat(DEEP, "\n", i -> "next(" + i + "," + (i + 1) + ").")))
        .isEqualTo(0.5);
  }

  @Test
  void longChainsOfOperatorsWork() throws Exception {
    String sum = DEEP + " is " + repeat(DEEP, "+", i -> "1");
    String negations = "\\+ ".repeat(DEEP) + "a";
    String choices = "(" + repeat(DEEP, ";", i -> i + " = 7") + ")";
    String conjunction = repeat(DEEP, ",", i -> "true");

    assertThat(
            mean(
                "0.5::a. query(q). q :- "
                    + String.join(",", sum, negations, choices, conjunction)
                    + "."))
        .isEqualTo(0.5);
  }

  @Test
  void deepComputedTermsAreUnifiedComparedAndPrinted() throws Exception {
    String text =
        """
        nest(0, End, End).
        nest(N, Inner, T) :- N > 0, M is N - 1, nest(M, f(Inner,x), T).
        wrap(0, z).
        wrap(N, f(T,x)) :- N > 0, M is N - 1, wrap(M, T).
        0.5::q(A) :- nest(%d, z, A), wrap(%<d, B), A == B, nest(%<d, y, C), C @< A.
        query(q(_)).
        """;

    assertThat(mean(text.formatted(DEEP))).isEqualTo(0.5);
  }

  @Test
  void nestingWorksUpToItsLimit() throws Exception {
    assertThat(mean("0.5::a. query(q). q :- " + "(".repeat(2000) + "a" + ")".repeat(2000) + "."))
        .isEqualTo(0.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"(", "[", "f("})
  void absurdNestingIsRefused(String bracket) {
    assertThatThrownBy(() -> Program.parse("a.pl", "q :- " + bracket.repeat(100_000)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("nested more than 2000 deep");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "p(X) :- Y is X+1, p(Y). query(p(0)).",
        "p(0). p(s(X)) :- p(X). query(p(_)).",
        "p(X) :- p(f(X)). query(p(_)).",
        "0.5::c(_). p(X) :- c(X), Y is X+1, \\+p(Y). query(p(0)).",
        "p(X) :- between(1,1000000000000,X), X < 0. query(p(_)).",
        "p(L) :- length(L,9000000). query(p(_)).",
        ":- use_module(library(lists)). p(X) :- append(X,_,_). query(p(_))."
      })
  void endlessGroundingHitsTheLimitAndNamesThePredicate(String text) {
    Program program = Program.parse("a.pl", text).withGroundingLimit(500_000);

    assertThatThrownBy(() -> infer(program))
        .cause()
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("a.pl:1:", "limit of 500000 steps", "p/1", "--grounding-limit");
  }

  /** Without an index on the argument that is bound, each of the calls would try every fact. */
  @Test
  void stepsGrowInProportionToTheFacts() throws Exception {
    int size = 5_000;
    String text =
        repeat(size, "\n", i -> "e(k,f(" + i + ")," + i + ").")
            + "\nq :- e(_,_,N), e(k,f(N),_), e(k,_,N), \\+e(N,_,_). query(q).";

    Results results = infer(Program.parse("a.pl", text).withGroundingLimit(200L * size));

    assertThat(results.estimate("q").mean()).isEqualTo(1);
  }
}
