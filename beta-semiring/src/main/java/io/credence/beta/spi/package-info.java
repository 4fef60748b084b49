/**
 * Choices whose probability is a function of underlying unknowns, which may be correlated. This is
 * for Credence's other modules, and may change.
 */
@NullMarked
package io.credence.beta.spi;

import org.jspecify.annotations.NullMarked;
