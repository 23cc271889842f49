/** The gateway's settings, which its other packages read. */
@NullMarked
package org.isolume.gateway.config;

import org.jspecify.annotations.NullMarked;
