/** Options, connections and output that several commands share. */
@NullMarked
package org.isolume.cli.common;

import org.jspecify.annotations.NullMarked;
