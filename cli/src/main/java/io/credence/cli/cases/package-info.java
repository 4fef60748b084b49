/** The cases that {@code credence learn} reads, and the ordinary facts of each. */
@NullMarked
package io.credence.cli.cases;

import org.jspecify.annotations.NullMarked;
