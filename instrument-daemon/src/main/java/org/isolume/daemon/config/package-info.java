/** The daemon's configuration file, and the settings in it. */
@NullMarked
package org.isolume.daemon.config;

import org.jspecify.annotations.NullMarked;
