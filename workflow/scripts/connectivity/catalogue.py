"""What this topic makes."""

from workflow.scripts.engine.entries import Topic

TOPIC = Topic("connectivity", 2, "Soil channel and connectivity")
