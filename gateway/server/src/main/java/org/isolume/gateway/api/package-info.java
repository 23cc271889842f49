/** The table of RPCs, and the channel that checks and audits each call by it. */
@NullMarked
package org.isolume.gateway.api;

import org.jspecify.annotations.NullMarked;
