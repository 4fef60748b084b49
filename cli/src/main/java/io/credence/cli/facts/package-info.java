/**
 * Fact files: JSON and CSV as people save them become values with their places, and then objects of
 * the types that the rules use. What can be read in two ways is refused, never guessed.
 */
@NullMarked
package io.credence.cli.facts;

import org.jspecify.annotations.NullMarked;
