"""From a file's first lines to its layout. Each rule shows a line that it recognises."""
