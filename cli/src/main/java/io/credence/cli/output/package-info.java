/**
 * What a command found, and its three printed forms: a table, JSON and CSV. Each is written row by
 * row, and the same in every locale.
 */
@NullMarked
package io.credence.cli.output;

import org.jspecify.annotations.NullMarked;
