/** The experiment that checks learned labels against the true ones, on simulated cases. */
@NullMarked
package io.credence.examples.learning;

import org.jspecify.annotations.NullMarked;
