{# The views, with no routing: any page that has a provider can use them. #}
{% for name in ("data", "parts", "tables", "charts", "working", "terms", "views", "providers") %}{{ asset("report-" ~ name ~ ".js") }}{% endfor %}
