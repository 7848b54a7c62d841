"""The input-method plug-ins. They run inside their hosts, and only ask the daemon."""
