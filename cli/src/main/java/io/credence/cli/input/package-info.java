/** The files that a command reads: their bytes, their text and their checksums. */
@NullMarked
package io.credence.cli.input;

import org.jspecify.annotations.NullMarked;
