/**
 * The experiments of Cerutti et al. (2019), and three more: how well each method's stated
 * uncertainty matches its real error. Run them with {@code examples/experiments}.
 */
@NullMarked
package io.credence.examples.experiments;

import org.jspecify.annotations.NullMarked;
