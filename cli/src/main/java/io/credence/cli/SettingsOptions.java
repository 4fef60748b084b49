package io.credence.cli;

import io.credence.aproblog.Settings;

/** Options that give the settings of inference. A command's provenance has those of its mixin. */
interface SettingsOptions {
  Settings settings();
}
