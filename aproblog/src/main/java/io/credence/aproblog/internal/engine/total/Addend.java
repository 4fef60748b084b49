package io.credence.aproblog.internal.engine.total;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.spi.ground.Atom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An amount that one of several sums gains in the worlds where an atom holds.
 *
 * @param sum which sum, from 0
 * @param estimate what inference says of the atom; null if it has no answer
 * @param match names the facts that were matched
 */
public record Addend(
    int sum, double amount, Atom atom, @Nullable Estimate estimate, Supplier<String> match) {}
