/** The check by link: its page, which needs no account, and the making of links. */
@NullMarked
package org.isolume.gateway.dashboard.link;

import org.jspecify.annotations.NullMarked;
