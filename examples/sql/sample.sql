-- `first` and `last` are columns here, and keywords after NULLS.
select c.first || ' ' || c.last as name, count(*) orders
From customers c left outer join orders o on o.customer = c.id
WHERE o.total between 10 and 100 and o.shipped is not null
  and c.country not in ('AQ', 'BV')
group by c.first, c.last
order by last desc nulls last
limit 20;

select * from products where not exists (select 1 from orders where product = products.id);
