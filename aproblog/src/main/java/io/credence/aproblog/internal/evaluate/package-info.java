/**
 * Runs a circuit over its labels: at their means, by derivatives, over draws, or in any semiring.
 * Not public API.
 */
@NullMarked
package io.credence.aproblog.internal.evaluate;

import org.jspecify.annotations.NullMarked;
