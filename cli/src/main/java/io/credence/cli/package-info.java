/**
 * The credence command: its subcommands, their options, and how failures become messages and exit
 * codes. No class here has a Drools type in a signature, so that infer starts without Drools.
 */
@NullMarked
package io.credence.cli;

import org.jspecify.annotations.NullMarked;
