/** The language server, which gives an editor the errors of {@code check} as one types. */
@NullMarked
package io.credence.cli.lsp;

import org.jspecify.annotations.NullMarked;
