/**
 * The HTML report: one page with its styles, script and drawings inside it. All text from users
 * passes through one escaping writer.
 */
@NullMarked
package io.credence.cli.report;

import org.jspecify.annotations.NullMarked;
